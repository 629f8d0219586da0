<?xml version="1.0" encoding="UTF-8"?>
<!-- Model-written, in the manner of TEP 1.1. No real system sent it. -->
<TEPMessage xmlns="urn:oasis:names:tc:emergency:edxl:tep:1.1" xmlns:ct="urn:example:ct" xmlns:n="urn:example:xnl" xmlns:gml="http://www.opengis.net/gml/3.2">
  <messageID>4711</messageID>
  <patient>
    <patientID><ID>C01X00T47</ID><source><ct:valueListURI>urn:example:ids</ct:valueListURI><ct:value>Passport</ct:value></source></patientID>
    <patientID><ID>nds 0042</ID><source><ct:valueListURI>urn:example:ids</ct:valueListURI><ct:value>Triage tag</ct:value></source></patientID>
    <gender>Female</gender>
    <patientAge><age>18</age><estimated>true</estimated><units>Months</units></patientAge>
    <personalID><n:personName><n:nameElement n:elementType="FirstName">Zoë</n:nameElement><n:nameElement n:elementType="LastName">Müller</n:nameElement></n:personName></personalID>
    <healthCareProvider><transport><unitNumber>RTW 7</unitNumber></transport></healthCareProvider>
    <patientEncounter>
      <encounterDateTime>2026-05-01T14:30:00+02:00</encounterDateTime>
      <encounterLocation><ct:EDXLGeoLocation><gml:point><gml:pos>52.27 10.52</gml:pos></gml:point></ct:EDXLGeoLocation></encounterLocation>
      <patientCare>
        <patientCareRecordDateTime>2026-05-01T14:50:00+02:00</patientCareRecordDateTime>
        <triageStatus>Red</triageStatus>
        <patientCurrentDisposition>Transferred</patientCurrentDisposition>
        <pulseRate>160</pulseRate>
      </patientCare>
      <patientCare>
        <patientCareRecordDateTime>2026-05-01T14:35:00+02:00</patientCareRecordDateTime>
        <triageStatus>Yellow</triageStatus>
        <pulseRate>120</pulseRate>
        <temperature>36.4</temperature>
      </patientCare>
      <patientTransfer><destination><ct:EDXLGeoPoliticalLocation><ct:address><freeTextAddress><addressLine>Klinikum Süd</addressLine></freeTextAddress></ct:address></ct:EDXLGeoPoliticalLocation></destination></patientTransfer>
    </patientEncounter>
  </patient>
</TEPMessage>
