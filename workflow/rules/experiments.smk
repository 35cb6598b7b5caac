# Each experiment is a target. Its cells, measures, tables and figures come from the other rules.
# This file is included last, so that it can tell whether an experiment's name is taken.


for name, exhibits in CATALOGUE.experiments.items():
    refuse_taken_name(name)

    rule:
        name:
            name
        input:
            [exhibit["outputs"] for exhibit in exhibits],
