import io

import pandas as pd
from sklearn.metrics import adjusted_rand_score

import inckpp
from inckpp.analysis.naming import suggested_names
from inckpp.analysis.projection import project
from inckpp.exports.cards import cards
from inckpp.exports.csv_writing import write_csv
from inckpp.exports.distributions import distributions_html
from inckpp.exports.labelled import labelled_rows
from inckpp.figures.clusters import result_picture


def test_s1_comes_back_with_its_15_clusters(shared_data):
    findings = inckpp.cluster(shared_data / "paper" / "s1.csv")._findings
    rows = pd.read_csv(io.BytesIO(write_csv(labelled_rows(findings), findings.data.source)))
    assert rows.iloc[:, :3].equals(pd.read_csv(shared_data / "paper" / "s1.csv"))
    assert rows["is_medoid"].sum() == rows["cluster"].nunique() == 15
    assert adjusted_rand_score(rows["class"], rows["cluster"]) > 0.98


def test_every_untidy_file_clusters_with_the_defaults_and_can_be_shown(shared_data):
    for file in pd.read_csv(shared_data / "untidy" / "INDEX.tsv", sep="\t").itertuples():
        findings = inckpp.cluster(shared_data / "untidy" / file.file)._findings
        data, names = findings.data, suggested_names(findings)
        content = write_csv(labelled_rows(findings), data.source)
        rows = pd.read_csv(io.BytesIO(content), sep=None, engine="python")
        assert len(rows) == file.rows, file.file
        assert rows["cluster"].nunique() == len(set(names)) == findings.k > 1, file.file
        for card in cards(findings, range(findings.k)):
            assert f"{findings.sizes[card.label]:,} row" in card.html(), file.file
        columns = [*findings.telling_features, *data.descriptors]
        assert distributions_html(findings, names, columns).count("<section>") == len(columns), file.file
        assert result_picture(findings, names, project(data)).figure.data, file.file
