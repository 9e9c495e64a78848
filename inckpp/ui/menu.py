"""The pages, by the names of their files, and how the navigation groups them."""

GROUPS = {
    "Learning": {
        "lesson": "Lesson",
        "step_through": "Step through",
        "try_it": "Draw and play",
        "worksheet": "Worksheets",
    },
    "Your data": {"cluster": "Cluster your data"},
    "Comparing": {"inckm_vs_inckpp": "INCKM vs INCKPP", "compare": "Compare", "paper": "The paper"},
}
PAGES = {name: title for pages in GROUPS.values() for name, title in pages.items()}
