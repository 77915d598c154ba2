package dev.slabwatch.app.internal.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * A GET or HEAD request.
 *
 * @param query its parameters, of which the last counts if one is given twice
 * @param host its {@code Host} header, which is empty if there was none
 */
public record Request(String path, Map<String, String> query, String host) {
    public static Request of(URI address, String host) {
        Map<String, String> query = new HashMap<>();
        for (String parameter :
                Objects.requireNonNullElse(address.getRawQuery(), "").split("&", -1)) {
            String[] parts = parameter.split("=", 2);
            if (parts.length == 2) {
                query.put(URLDecoder.decode(parts[0], UTF_8), URLDecoder.decode(parts[1], UTF_8));
            }
        }
        return new Request(Objects.requireNonNullElse(address.getPath(), ""), query, host);
    }
}
