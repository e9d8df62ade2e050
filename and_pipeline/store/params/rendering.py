"""params.yaml, written from the schema with each description as a comment."""

import textwrap

import yaml

from and_pipeline.store.params.schema import Params


def render_params(params: Params) -> str:
    lines = ["# Every param of and-pipeline. One left out takes its default; --set KEY=VALUE overrides this file."]
    for section, values in params.model_dump(mode="json").items():
        lines += ["", f"{section}:"]
        fields = type(getattr(params, section)).model_fields
        for name, value in values.items():
            lines += textwrap.wrap(fields[name].description or "", 120, initial_indent="  # ", subsequent_indent="  # ")
            # dvc.yaml can name a single input as ${data.input} only if it is not a list.
            single = value[0] if name == "input" and len(value) == 1 else value
            in_a_list = yaml.safe_dump([single], default_flow_style=True, allow_unicode=True, width=10_000)
            lines.append(f"  {name}: {in_a_list.strip()[1:-1]}")
    return "\n".join(lines) + "\n"
