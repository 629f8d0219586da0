"""What a printed tag says. The German and French are model-written."""

from typing import Literal, get_args

Language = Literal["en", "de", "fr"]

TRANSLATIONS = {
    "TRIAGE TAG": ("SICHTUNGSKARTE", "FICHE DE TRI"),
    "Stays on the patient": ("Bleibt an der Person", "Reste sur la victime"),
    "Immediate": ("Sofort", "Urgence absolue"),
    "Urgent": ("Dringend", "Urgence relative"),
    "Minor": ("Leicht verletzt", "Blessé léger"),
    "Expectant": ("Abwartend", "Urgence dépassée"),
    "Not breathing": ("Keine Atmung", "Ne respire pas"),
    "Dead": ("Tot", "Décédé"),
    "Time": ("Zeit", "Heure"),
    "By": ("Von", "Par"),
    "Notes": ("Notizen", "Notes"),
    "Transport": ("Transport", "Transport"),
    "Hospital": ("Klinik", "Hôpital"),
    "Belongings": ("Eigentum", "Effets"),
}


def translate(text: str, language: Language) -> str:
    return (text, *TRANSLATIONS[text])[get_args(Language).index(language)]
