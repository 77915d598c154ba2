package dev.slabwatch.app.internal.service.http;

/** A GET or HEAD request, with its {@code Host} header, which is empty if there was none. */
public record Request(String path, String host) {}
