// Written from Python's types by tests/course/test_declarations.py. Do not edit.

interface Contents {
  dataKey: string;
  count: number;
  x: number[];
  y: number[];
  span: number[];
  weights: number[];
  rows: number[];
  numbers: number[];
  names: string[] | null;
  classes: number[];
  classNames: string[];
  classColours: string[];
  classBoxes: (number[] | null)[];
  images: Record<number, number[]>;
  faithful: boolean;
  tables: SharesTable[];
  tableRows: number;
  axes: string[];
  ruler: Ruler | null;
  note: string;
  panels: AlgorithmRuns[];
  neutral: string;
}

interface SharesTable {
  title: string;
  kind: "amount" | "chance" | "members";
  columns: string[];
  rows: SharesRow[];
}

interface SharesRow {
  name: string;
  share: number;
  shareText: string;
  value: number;
  valueText: string;
  cluster?: number;
  box?: number[] | null;
}

interface Ruler {
  origin: number[];
  unit: number[];
}

interface AlgorithmRuns {
  title: string;
  detail: string;
  spelledOut: string;
  colour: string;
  means: boolean;
  pseudocode: CodeLine[];
  runs: RunFrames[];
  slider: StretchSlider | null;
}

interface CodeLine {
  text: string;
  indent: number;
}

interface RunFrames {
  colours: string[];
  phases: PhaseFrames[];
}

interface PhaseFrames {
  moves: Frame[];
  summary: Frame;
}

interface Frame {
  title?: string;
  text?: string;
  medoids?: number[];
  line?: number;
  linesRun?: number[];
  onSample?: boolean;
  labels?: number;
  sites?: number[];
  se?: number;
  seText?: string;
  table?: number;
  trails?: Trail[];
  focus?: number;
  faded?: string;
  shades?: number;
  glow?: string;
  candidates?: boolean;
  countsCandidates?: boolean;
  chosen?: Note;
  gone?: Note;
  reach?: Reach;
  barred?: Reach;
  verdict?: string;
  right?: boolean;
  frayed?: boolean;
  flags?: Flag[];
  brief?: string;
  reason?: Frame;
}

interface Trail {
  cluster: number;
  path: number[];
}

interface Note {
  point: number;
  label: string;
}

interface Reach {
  start: number;
  point: number;
  label?: string;
}

interface Flag {
  names: string[];
  name: string;
  fate: string;
  boxes: number[][];
}

interface StretchSlider {
  stops: StretchStop[];
  step: number;
  advised: number[];
  good: string;
}

interface StretchStop {
  stretch: number;
  run: number | null;
  good: boolean;
  count: string;
  text: string;
  table: number;
  focus: number;
  ball: Ball | null;
  verdict?: string;
}

interface Ball {
  x: number;
  y: number;
  radius: number;
}

interface PlayerOptions {
  animation: string;
  title: string;
  stretch?: number | null;
  atEnd?: boolean;
  everyMove?: boolean;
  view?: string[];
  compact?: boolean;
  linked?: boolean;
  pickable?: boolean;
  alone?: boolean;
  page?: string;
  fileName?: string;
}

interface ChapterEntry {
  number: number;
  labels: string[];
  title: string;
  idea: string;
  question: string;
  options: string[];
  right: number;
  answer: string;
  invitation: string;
  still: Scene;
  scene: Scene | null;
  series: SeriesEntry[];
  links: Link[];
  colours: string[];
  neutral: string;
}

interface Scene {
  description: string;
  states: State[];
  first: number;
  grid: [number, number] | null;
  names: string[];
  lengths: boolean;
  one_at_a_time: boolean;
  tags: [string, number, number][];
  ball: [number, number, number] | null;
}

interface State {
  points: number[][];
  caption: string;
  medoids: number[];
  labels: number[];
  distances: number[];
  handles: number[];
  mean: number[] | null;
  arrows: number[][][];
}

interface SeriesEntry {
  runs: RunEntry[];
  title: string;
  again: string;
  heading: string;
  aside: string;
  remarks: string[];
  everyMove: boolean;
  view: string[];
}

interface RunEntry {
  name: string;
  label: string;
  stretch: number | null;
  atEnd: boolean;
}

interface Link {
  label: string;
  href: string;
}

interface PackedRun {
  name: string;
  animation: string;
  title: string;
}

interface PadData {
  strokes: Stroke[];
  generated: boolean;
  edition: string;
  size: number[];
  margin: number;
  mostPoints: number;
  outlier: string;
  colours: Record<string, string>;
  neutral: string;
}

interface Stroke {
  name: string;
  points: number[][];
}
