package dev.slabwatch.schemas;

import dev.slabwatch.model.data.Incident;

/** An incident as it is published. */
public record IncidentRecord(String stream, Incident incident) {}
