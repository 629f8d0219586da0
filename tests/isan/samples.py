"""One sound ISAN to vary field by field, and a Hypothesis strategy for all the others."""

from datetime import datetime, timedelta, timezone

from hypothesis import strategies as st

from isan import (
    Address,
    AltitudeUncertaintyFormat,
    DurationFormat,
    Formats,
    IdentifierKind,
    Isan,
    PointFormat,
    TimeFormat,
)

PAIRS = {
    "time": "0|20240309T071505+0100",
    "time_uncertainty": "0|000130",
    "location": "0|+48.8575+02.295",
    "location_uncertainty": "0|25",
    "altitude": "1|+2",
    "altitude_uncertainty": "0|1",
    "identifier": "1|00:00:5e:00:53:af",
}
ADDRESS = "75007^France^Île-de-France^Paris^7e^Avenue Gustave Eiffel^Tour^5^Nord^B^12^FR"


def isan_with(**pairs):
    return "".join(f"{pair}|" for pair in (PAIRS | pairs).values())


_IDENTIFIERS = {
    IdentifierKind.MAC: "00:00:5e:00:53:af",
    IdentifierKind.BLUETOOTH: "00-00-5E-00-53-01",
    IdentifierKind.IMEI: "490154203237518",
    IdentifierKind.IMSI: "001010123456789",
    IdentifierKind.SERIAL: "Ab 12/x",
    IdentifierKind.VIN: "WVWZZZ1JZXW000001",
    IdentifierKind.RANDOM: "0012345678",
}
_words = st.text(st.characters(categories=["L", "N"]), min_size=1, max_size=12)
_zones = st.integers(-14 * 60, 14 * 60).map(lambda minutes: timezone(timedelta(minutes=minutes)))
_points = st.fixed_dictionaries({"lat": st.floats(-90, 90), "lon": st.floats(-180, 180)})
_addresses = st.builds(
    Address,
    post_code=_words,
    town=_words,
    thoroughfare=_words,
    building=_words,
    door=st.just("") | _words,
    country_code=st.sampled_from(["GR", "fra"]),
)


@st.composite
def isans(draw):
    altitude = draw(
        st.just({})
        | st.fixed_dictionaries({"altitude_m": st.floats(-11_000, 20_000)})
        | st.fixed_dictionaries({"floor": st.integers(-9, 200)})
    )
    spreads = list(AltitudeUncertaintyFormat)[: 2 if "floor" in altitude else 1]
    kind = draw(st.sampled_from(IdentifierKind))
    first, last = datetime.fromisoformat("1970-01-02"), datetime.fromisoformat("2999-12-30")
    return Isan(
        time=draw(st.datetimes(first, last, timezones=_zones)),
        time_uncertainty_s=draw(st.integers(0, 359_999)),
        **draw(_points | st.fixed_dictionaries({"address": _addresses})),
        location_uncertainty_m=draw(st.floats(0, 1e6)),
        **altitude,
        altitude_uncertainty=draw(st.floats(0, 100)) if altitude else None,
        identifier=_IDENTIFIERS[kind],
        identifier_kind=kind,
        formats=Formats(
            time=draw(st.sampled_from(TimeFormat)),
            time_uncertainty=draw(st.sampled_from(DurationFormat)),
            point=draw(st.sampled_from(PointFormat)),
            code_length=draw(st.sampled_from([2, 4, 6, 8, 10, 11, 12, 13, 14, 15])),
            altitude_uncertainty=draw(st.sampled_from(spreads)),
        ),
    )
