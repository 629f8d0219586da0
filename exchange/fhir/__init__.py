"""HL7 FHIR R4, written only. The codings are model-written and not clinically reviewed."""
