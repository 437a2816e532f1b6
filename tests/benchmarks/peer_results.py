"""The table and the plot of `peers.py`, from its results."""

from tests.benchmarks.commands import table_head, table_row

COLOURS = ("#0072B2", "#56B4E9", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#555555", "#8B6F47")
MARKERS = "oosD^vPX"


def columns(row):
    """The outcomes for one code, with proving and verifying apart."""
    outcomes = {}
    for name, outcome in row["outcomes"].items():
        if name == "certify":
            outcomes |= {"certify prove": outcome, "certify verify": outcome.get("verify", {"skipped": True})}
        else:
            outcomes[name] = outcome
    return outcomes


def distances(row):
    return sorted({outcome["distance"] for outcome in columns(row).values() if "distance" in outcome})


def disagreements(results):
    return [
        row["code"]
        for row in results["codes"]
        if len(distances(row)) > 1 or any("failure" in outcome for outcome in columns(row).values())
    ]


def cell(outcome, timeout):
    if "seconds" in outcome:
        return "< 0.01" if outcome["seconds"] < 0.01 else f"{outcome['seconds']:.2f}"
    return f"> {timeout:g}" if "timeout" in outcome else "skipped" if "skipped" in outcome else "failed"


def markdown(results):
    timeout = results["timeout"]
    lines = [table_head("Code", "[[n,k,d]]", *columns(results["codes"][0]))]
    for row in results["codes"]:
        claim = f"[[{row['n']},{row['k']},{' or '.join(map(str, distances(row))) or '?'}]]"
        lines.append(table_row(row["code"], claim, *(cell(outcome, timeout) for outcome in columns(row).values())))
    note = (
        f"Seconds on {results['jobs']} core(s). `> {timeout:g}` is a time-out. `skipped` was not run, after a time-out "
        "on an easier code of the family or in `prove`. `?` is a distance that no solver reached."
    )
    return "\n".join([*lines, "", note, ""])


def plot(results, path):
    """One panel for each family. Codes that no solver finished have no distance, and are left out."""
    from matplotlib.figure import Figure

    timeout = results["timeout"]
    names = list(dict.fromkeys(row["family"] for row in results["codes"]))
    figure = Figure(figsize=(max(7, 3.2 * len(names)), 4.2), layout="constrained")
    panels = figure.subplots(1, len(names), sharey=True, squeeze=False)[0]
    for family, axes in zip(names, panels, strict=True):
        rows = [row for row in results["codes"] if row["family"] == family and distances(row)]
        axes.axhspan(timeout, timeout * 1.35 ** (len(MARKERS) + 1), color="0.92")
        for index, solver in enumerate(columns(results["codes"][0])):
            style = {"color": COLOURS[index], "marker": MARKERS[index], "markersize": 5}
            outcomes = [(distances(row)[0], columns(row)[solver]) for row in rows]
            solved = [(d, max(outcome["seconds"], 1e-3)) for d, outcome in outcomes if "seconds" in outcome]
            axes.plot([d for d, _ in solved], [time for _, time in solved], label=solver, **style)
            # Time-outs sit in the grey band, each solver at its own height so that none hides another.
            late = [(d, timeout * 1.35 ** (index + 1)) for d, outcome in outcomes if "timeout" in outcome]
            for d, height in late:
                axes.plot([d], [height], fillstyle="none", **style)
        axes.set(title=family, xlabel="distance", yscale="log", xticks=[distances(row)[0] for row in rows])
        axes.grid(alpha=0.2)
    panels[0].set_ylabel(f"seconds (grey band: stopped at {timeout:g} s)")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=4, frameon=False)
    figure.savefig(path, dpi=130)
