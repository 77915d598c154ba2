package dev.slabwatch.app.internal.service.http;

import java.util.function.UnaryOperator;

/** A POST request. {@code header} gives a header by its name, or an empty text if there is none. */
public record Post(Request request, UnaryOperator<String> header, String body) {}
