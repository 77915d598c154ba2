package dev.slabwatch.app.internal.config;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The address of an HTTP server, which may have a path prefix and a login.
 *
 * @param base the address without its login or a final slash, which is safe to show
 * @param login {@code user:password}, which must never be shown
 */
public record ServerAddress(String base, Optional<String> login) {
    public static final String ALLOWED =
            "an http:// or https:// address, with no underscore in its host and any login percent-encoded";

    /** Reads an address, or throws {@link IllegalArgumentException}. */
    public static ServerAddress parse(String text) {
        URI uri;
        try {
            uri = new URI(text.strip());
        } catch (URISyntaxException e) {
            // Its message would quote the password.
            throw new IllegalArgumentException("it is not an address");
        }
        boolean web = "http".equalsIgnoreCase(uri.getScheme()) || "https".equalsIgnoreCase(uri.getScheme());
        if (!web
                || uri.getHost() == null
                || uri.getPort() > 65_535
                || uri.getRawQuery() != null
                || uri.getRawFragment() != null) {
            throw new IllegalArgumentException("it is not the address of an HTTP server");
        }
        return new ServerAddress(
                withoutLogins(uri.toString()).replaceFirst("/+$", ""), Optional.ofNullable(uri.getUserInfo()));
    }

    /** Reads addresses with commas between them. */
    static List<ServerAddress> parseAll(String text) {
        return Stream.of(text.split(",(?= *(?i:https?)://)", -1))
                .map(ServerAddress::parse)
                .toList();
    }

    /** Returns a text of one or more addresses, well formed or not, without whatever stands before an @ in each. */
    public static String withoutLogins(String text) {
        return text.replaceAll("(?s)(^|://)((?!://).)*@", "$1");
    }

    @Override
    public String toString() {
        return base;
    }
}
