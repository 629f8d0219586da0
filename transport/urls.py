from django.urls import path

from transport.api import distribution, hospitals, missions, stations, vehicles

HOSPITAL, VEHICLE = "hospitals/<uuid:hospital_id>", "vehicles/<uuid:vehicle_id>"

urlpatterns = [
    path("hospitals", hospitals.HospitalsView.as_view()),
    path(HOSPITAL, hospitals.HospitalView.as_view()),
    path(f"{HOSPITAL}/board", hospitals.HospitalBoardView.as_view()),
    path(f"{HOSPITAL}/acknowledgements", hospitals.AcknowledgementsView.as_view()),
    path(f"{HOSPITAL}/admissions", hospitals.AdmissionsView.as_view()),
    path(f"{HOSPITAL}/admissions/<uuid:admission_id>", hospitals.AdmissionView.as_view()),
    path(f"{HOSPITAL}/code", stations.StationCodeView.as_view()),
    path("vehicles", vehicles.VehiclesView.as_view()),
    path(VEHICLE, vehicles.VehicleView.as_view()),
    path(f"{VEHICLE}/board", vehicles.CrewBoardView.as_view()),
    path(f"{VEHICLE}/steps", vehicles.StepsView.as_view()),
    path(f"{VEHICLE}/position", vehicles.PositionView.as_view()),
    path(f"{VEHICLE}/tracker", vehicles.TrackerView.as_view()),
    path(f"{VEHICLE}/code", stations.StationCodeView.as_view()),
    path("rescuetrack", vehicles.RescuetrackView.as_view()),
    path("station", stations.StationView.as_view()),
    path("station/clock", stations.ClockView.as_view()),
    path("accounts/<uuid:account_id>/station", stations.PostingView.as_view()),
    path("missions", missions.MissionsView.as_view()),
    path("missions/<uuid:mission_id>", missions.MissionView.as_view()),
    path("incidents/<uuid:incident_id>/missions", missions.IncidentMissionsView.as_view()),
    path("incidents/<uuid:incident_id>/transport", missions.FleetView.as_view()),
    path("incidents/<uuid:incident_id>/distribution", distribution.DistributionView.as_view()),
]
