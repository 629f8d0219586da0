from typing import Any

from django.db import migrations


def add_address(apps: Any, schema_editor: Any) -> None:
    """A row's state is served as it is stored, and no event has had an address so far."""
    rows = apps.get_model("triage", "VictimRow").objects.using(schema_editor.connection.alias)
    for id, state in list(rows.values_list("id", "state")):
        if state:
            rows.filter(id=id).update(state={"address": None} | state)


class Migration(migrations.Migration):
    dependencies = [("triage", "0003_gist")]

    operations = [migrations.RunPython(add_address, migrations.RunPython.noop)]
