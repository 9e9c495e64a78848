// Types that the scripts share and that Python does not know. What Python sends is in shapes.d.ts.

/** A place: across, then up in the data or down on the screen. */
type Place = number[];
/** Two opposite corners: the lowest values first, as in [left, top, right, bottom] on the screen. */
type Box = number[];
/** What an element may hold. Whatever is false is left out. */
type Child = Node | string | number | boolean | null | undefined | Child[];
type Attributes = {
  [name: string]: string | number | boolean | null | undefined | ((event: never) => unknown);
};

/** What Streamlit gives a component at each update. */
interface Mounting<Data> {
  parentElement: HTMLElement | ShadowRoot;
  data: Data & { received: string | null };
  setTriggerValue(name: string, value: unknown): void;
}

/** How values of the data map to the pixels of an element. */
interface Transform {
  width: number;
  height: number;
  scale: number;
  x(value: number): number;
  y(value: number): number;
  pixel(place: Place): Place;
  value(pixel: Place): Place;
}

/** An animation, unpacked. */
interface Recording extends Contents {
  bases: (number | null)[];
  layers: Uint8Array[];
}

/** A frame with what the slider's λ adds to it. */
interface ShownFrame extends Frame {
  ball?: Ball & { label: string };
  unfinished?: boolean;
}

/** A panel with its run for the slider's λ. */
interface Panel extends AlgorithmRuns {
  colours: string[];
  phases: { summary: ShownFrame; moves: ShownFrame[] }[];
}

/** A stop of the scrub bar, with one frame for each panel. */
interface Stop {
  phase: number;
  move: number;
  frames: ShownFrame[];
}

/** All that drawing one panel's picture takes. */
interface Drawing {
  animation: Recording;
  panel: Panel;
  frame: ShownFrame;
  screen: Transform;
  at(point: number): Place;
  shown: Set<string>;
  animate: boolean;
  /** The opacity of a faded point. */
  faint: number;
}

interface LinkedStep {
  position: number;
  everyMove: boolean;
  stretch: number;
}
