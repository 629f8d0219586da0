"""Lists as people save them, and the calls that export and import them."""

import io
import json

from openpyxl import Workbook

from tests.clients import succeeded


def workbook(*rows, **more_sheets):
    book = Workbook()
    for name, its_rows in (more_sheets | {"List": rows}).items():
        sheet = book.create_sheet(name)
        for row in its_rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def upload(client, path, content, **options):
    """Its name says nothing of its format."""
    file = ("upload.bin", content.encode() if isinstance(content, str) else content)
    form = {k: json.dumps(v) if isinstance(v, list) else v for k, v in options.items()}
    return client.post(f"{path}/import", files={"file": file}, data=form)


def imported(incident, content, **options):
    return succeeded(upload(incident.client, incident.path, content, **options))


def exported(incident, ending, **options):
    response = incident.client.get(f"{incident.path}/export.{ending}", params=options)
    assert response.status_code == 200, response.text
    return response.content


def fields(incident, *names):
    return [tuple(victim[name] for name in names) for victim in incident.victims()]


def causes(remarks):
    return {remark["row"]: remark["cause"] for remark in remarks}
