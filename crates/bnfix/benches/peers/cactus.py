"""The cactus plot: how many models each tool counts within a given time."""

from pathlib import Path

from measure import Run

# Okabe and Ito's colours, each with a line of its own.
STYLES = [
    ("#0072B2", "solid"),
    ("#56B4E9", "dashed"),
    ("#D55E00", "dashdot"),
    ("#009E73", "dotted"),
    ("#000000", (0, (6, 2, 1, 2, 1, 2))),
]


def draw(curves: dict[str, list[Run]], path: Path) -> None:
    # Imported here, so that the sections without a plot run without the library.
    import matplotlib
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.add_subplot()
    for (name, runs), (colour, line) in zip(curves.items(), STYLES, strict=True):
        times = sorted(run.seconds for run in runs if run.output is not None)
        label = f"{name} ({len(times)})"
        axes.plot(range(1, len(times) + 1), times, color=colour, linestyle=line, label=label)
    axes.set(xlabel="Models counted", ylabel="Seconds for each", yscale="log")
    axes.grid(alpha=0.3)
    axes.legend()
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "bnfix"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
