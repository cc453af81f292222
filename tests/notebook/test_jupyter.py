"""A real notebook, whose kernel sees the wheel and not the checkout."""

import os

import nbformat
from nbclient import NotebookClient
from scipy import stats

HOURS = [410, 620, 790, 930, 1150]
CELLS = [
    f"import pandas as pd\nframe = pd.DataFrame({{'hours': {HOURS}, 'failed': [True] * 4 + [False]}})",
    "import reliability_core as rc\nfit = rc.fit(rc.read_life_data(frame))\ndisplay(fit, fit.plot())",
    "import sys\nprint(rc.__file__, 'streamlit' in sys.modules)",
]


def test_from_a_dataframe_to_a_table_and_a_plot_in_three_lines(installed_wheel, tmp_path):
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, CELLS)))
    client = NotebookClient(notebook, kernel_name="python3", timeout=300, startup_timeout=300)
    client.execute(cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(installed_wheel)})

    shown = {kind: value for output in notebook.cells[1].outputs for kind, value in output["data"].items()}
    shape = stats.weibull_min.fit(stats.CensoredData(HOURS[:4], right=HOURS[4:]), floc=0)[0]
    assert (
        f'<td>shape</td><td class="number">{shape:.3f}</td>'
        in notebook.cells[1].outputs[0]["data"]["text/html"]
    )
    assert "Failures" in [trace["name"] for trace in shown["application/vnd.plotly.v1+json"]["data"]]
    printed = "".join(output.text for output in notebook.cells[2].outputs)
    assert printed == f"{installed_wheel / 'reliability_core' / '__init__.py'} False\n"
    assert (installed_wheel / "reliability_core" / "py.typed").exists()
