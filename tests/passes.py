"""Which tests run a second time, on PostgreSQL: those that have a database, unless listed here."""

from pathlib import Path

from tests.services import ON_POSTGRES

# Their subject is not the database and they are slow, or it is SQLite's own file.
LEFT_OUT = """
    browser drills exercise tag_firmware test_installing.py test_manual.py
    alerts/parcels/test_commands.py alerts/test_services.py
    alerts/sip/test_altered.py alerts/sip/test_limits.py alerts/sip/test_sipp.py
    backups/test_moving.py exchange/test_list_forms.py
    health/test_doctor.py health/test_full_disk.py health/test_logs.py
    larrey/limits larrey/test_access.py larrey/test_connections.py larrey/test_manage.py
    larrey/test_serve.py larrey/test_site.py larrey/test_stable_name.py larrey/test_trust.py
    maps/test_addresses.py maps/test_importing.py maps/test_picture.py maps/test_routing.py
    maps/test_closures.py maps/test_town.py
    tags/test_gateway_command.py tags/test_gateway_outage.py tags/test_gateway_trouble.py
    tags/test_over_the_air.py tags/test_provisioning.py
    transport/test_recorded_drive.py triage/test_flat_cost.py triage/test_protocols.py
"""
ONLY_THERE = "larrey/test_postgres.py"


def is_left_out(path):
    names = (LEFT_OUT if ON_POSTGRES else ONLY_THERE).split()
    return any(path == Path(__file__).parent / name for name in names)


def has_database(item):
    if item.get_closest_marker("one_pass") or "radio" in item.fixturenames:
        return False
    return bool(
        {"db", "transactional_db", "server", "platform"}.intersection(item.fixturenames)
        or item.get_closest_marker("django_db")
        or hasattr(item.module, "Server")
    )
