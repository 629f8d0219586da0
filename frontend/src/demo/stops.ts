import type { Api } from "../api/types";
import { t } from "../i18n";

/** `subject` is what the cue happened to. */
export interface Stop {
  cue?: Api["DemoCue"]["cue"];
  title: string;
  text: (subject: string) => string;
  path: (subject: string) => string;
  /** The name of the part of that screen to look at. */
  spot?: (subject: string) => string;
}

/** The way of an incident, from the first alert to the exports. */
export function stops(incident: string): Stop[] {
  const command = `/command/${incident}`;
  const transport = () => `${command}/transport`;
  return [
    {
      cue: "alert",
      title: t("A car raises the alarm"),
      text: () =>
        t(
          "A train has struck a coach, and one more car has run into the wreck. It reports its place and its passengers by itself.",
        ),
      path: () => "/alerts",
      spot: (car) => car,
    },
    {
      cue: "confirmation",
      title: t("Many alerts, one incident"),
      text: () =>
        t(
          "The commander confirms it. Time and place match those of the earlier cars, so it joins the incident that they opened.",
        ),
      path: () => "/alerts",
      spot: (car) => car,
    },
    {
      title: t("Ambulances go"),
      text: () =>
        t(
          "Each alert has sent the nearest free ambulance. They are followed live, with no internet.",
        ),
      path: transport,
      spot: () => t("Map"),
    },
    {
      cue: "triage",
      title: t("Triage with a printed tag"),
      text: (tag) =>
        t(
          "This is a responder's screen. Alpha 1 has scanned {tag} and tapped a category, which works offline too.",
          { tag },
        ),
      path: (tag) => `/respond/${incident}/victims/${tag}`,
    },
    {
      cue: "press",
      title: t("Triage with a wearable tag"),
      text: (tag) =>
        t(
          "A responder has pressed the button of {tag}. Its light shows the new category, and Bluetooth carries it to every screen.",
          { tag },
        ),
      path: () => "/demo",
      spot: (tag) => tag,
    },
    {
      cue: "conflict",
      title: t("Two responders disagree"),
      text: (tag) =>
        t(
          "Bravo 2 has triaged {tag} without seeing the first triage. The more urgent one counts until someone decides.",
          { tag },
        ),
      path: () => command,
      spot: () => t("Conflicts"),
    },
    {
      cue: "strap",
      title: t("A strap is cut"),
      text: (tag) =>
        t("The tag {tag} has come off its casualty. It beeps, and the commander gets an alarm.", {
          tag,
        }),
      // The overview shows so few alarms that older ones could hide this one.
      path: () => `${command}/wall`,
      spot: () => t("Alarms"),
    },
    {
      cue: "distribution",
      title: t("Who goes where"),
      text: (vehicles) =>
        t(
          "Larrey proposes trips by urgency and by the room in each hospital. The commander has just confirmed these: {vehicles}.",
          { vehicles },
        ),
      path: transport,
      spot: () => t("On the road"),
    },
    {
      cue: "breakdown",
      title: t("An ambulance breaks down"),
      text: (vehicle) =>
        t("{vehicle} has broken down. The next free ambulance takes over, with no order needed.", {
          vehicle,
        }),
      path: transport,
      spot: () => t("Alarms"),
    },
    {
      cue: "admission",
      title: t("The hospital admits"),
      text: () =>
        t(
          "This is a hospital's screen. It sees who is coming and when, and scans each tag at its door.",
        ),
      path: (hospital) => `/hospital/${hospital}`,
      spot: () => t("Arrived"),
    },
    {
      title: t("The record goes on"),
      text: () =>
        t(
          "Partners get every casualty as a spreadsheet, FHIR or EDXL-TEP. That was the whole chain. The exercise plays on, and is yours to try.",
        ),
      path: () => `${command}/exchange`,
      spot: () => t("Export"),
    },
  ];
}
