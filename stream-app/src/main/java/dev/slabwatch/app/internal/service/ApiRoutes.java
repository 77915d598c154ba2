package dev.slabwatch.app.internal.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.board.Board;
import dev.slabwatch.app.internal.service.http.Reply;
import dev.slabwatch.app.internal.service.http.Request;
import dev.slabwatch.schemas.IncidentCodec;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The routes under {@code /api/v1}, which list all instances' streams, incidents and commands. */
record ApiRoutes(Board board) {
    static final String PREFIX = "/api/v1/";

    Reply answer(Request request) {
        Optional<String> stream = Optional.ofNullable(request.query().get("stream"));
        return switch (request.path().substring(PREFIX.length())) {
            case "streams" ->
                list(
                        "streams",
                        board.streams(name -> stream.orElse(name).equals(name), System.currentTimeMillis()).stream()
                                .map(entry -> entry.toJson().toString()));
            case "incidents" ->
                list(
                        "incidents",
                        stream.map(board::incidents).orElseGet(() -> board.incidents(name -> true)).stream()
                                .map(record -> new String(IncidentCodec.encode(record), UTF_8)));
            case "commands" ->
                list(
                        "commands",
                        board.orders(stream).stream()
                                .map(order -> order.toJson().toString()));
            default ->
                Reply.text(
                        404,
                        "not found; the routes are " + PREFIX + "streams, " + PREFIX + "incidents and " + PREFIX
                                + "commands");
        };
    }

    private static Reply list(String name, Stream<String> entries) {
        return Reply.json(entries.collect(Collectors.joining(",", "{\"" + name + "\":[", "]}\n")));
    }
}
