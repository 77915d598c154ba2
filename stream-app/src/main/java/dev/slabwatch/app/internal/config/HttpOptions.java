package dev.slabwatch.app.internal.config;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * How to talk to an HTTP server: what to send with each request, and whom to trust. The same options serve for Prometheus,
 * the schema registry and Alertmanager.
 *
 * @param headers their values may be secrets, and must never be shown
 * @param username the user whose password is in {@link Secret#PASSWORD}
 */
public record HttpOptions(Map<String, String> headers, Optional<String> username, Map<Secret, Path> files) {
    public static final HttpOptions NONE = new HttpOptions(Map.of(), Optional.empty(), Map.of());

    /** The names of the options, as a file has them. */
    public static final List<String> NAMES = Stream.concat(
                    Stream.of("headers", "username"), Stream.of(Secret.values()).map(Secret::option))
            .toList();

    private static final String HEADER = "headers.";

    /** Java's client writes these itself, and refuses a request that sets one. */
    private static final Set<String> RESERVED = Set.of("connection", "content-length", "expect", "host", "upgrade");

    /** What a file may hold. */
    public enum Secret {
        TOKEN,
        PASSWORD,
        BASIC_AUTH,
        CA,
        CERT,
        KEY;

        /** Returns the name of the option, such as {@code token-file}. */
        public String option() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-') + "-file";
        }
    }

    public HttpOptions {
        headers = Map.copyOf(headers);
        files = Map.copyOf(files);
    }

    /**
     * Reads options by their names, of which a header's is {@code headers.NAME}.
     *
     * @param folder gives the folder in which an option's relative path starts
     * @throws SettingException with the place of the option that is wrong
     */
    public static HttpOptions of(List<Assignment> options, Function<Assignment, Path> folder) {
        Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        Optional<String> username = Optional.empty();
        Map<Secret, Path> files = new EnumMap<>(Secret.class);
        for (Assignment option : options) {
            if (option.name().startsWith(HEADER)) {
                headers.put(headerName(option), option.text().strip());
            } else if (option.name().equals("username")) {
                username = Optional.of(option.text());
            } else {
                files.put(secret(option), path(option, folder.apply(option)));
            }
        }
        HttpOptions all = new HttpOptions(headers, username, files);
        all.contradiction().ifPresent(message -> {
            throw options.get(options.size() - 1).error(message);
        });
        return all;
    }

    public Optional<Path> file(Secret secret) {
        return Optional.ofNullable(files.get(secret));
    }

    /** Says whether a login or a token is among the options. */
    public boolean logsIn() {
        return logins() > 0;
    }

    /** Returns these options with a further header. */
    public HttpOptions withHeader(String name, String value) {
        Map<String, String> all = new HashMap<>(headers);
        all.put(name, value);
        return new HttpOptions(all, username, files);
    }

    /** Leaves out the headers' values. */
    @Override
    public String toString() {
        return headers.keySet() + " " + files;
    }

    private Optional<String> contradiction() {
        if (logins() > 1) {
            return Optional.of(
                    "give only one of token-file, password-file, basic-auth-file and an Authorization header");
        }
        if (username.isPresent() != files.containsKey(Secret.PASSWORD)) {
            return Optional.of("username and password-file go together");
        }
        return files.containsKey(Secret.CERT) == files.containsKey(Secret.KEY)
                ? Optional.empty()
                : Optional.of("cert-file and key-file go together");
    }

    private long logins() {
        return Stream.of(Secret.TOKEN, Secret.PASSWORD, Secret.BASIC_AUTH)
                        .filter(files::containsKey)
                        .count()
                + headers.keySet().stream()
                        .filter("Authorization"::equalsIgnoreCase)
                        .count();
    }

    private static String headerName(Assignment option) {
        String name = option.name().substring(HEADER.length());
        if (!name.matches("[\\w!#$%&'*+.^`|~-]+")) {
            throw option.error("a header's name must be one word, such as X-Scope-OrgID");
        }
        if (RESERVED.contains(name.toLowerCase(Locale.ROOT))) {
            throw option.error("the header " + name + " cannot be set");
        }
        if (!option.text().strip().matches("[ -~]*")) {
            throw option.error("the value of the header " + name + " must be one line of ASCII");
        }
        return name;
    }

    private static Secret secret(Assignment option) {
        return Stream.of(Secret.values())
                .filter(secret -> secret.option().equals(option.name()))
                .findFirst()
                .orElseThrow(() -> option.error(
                        option.name().equals("headers")
                                ? "\"headers\" takes lines of the form \"name: value\""
                                : "there is no HTTP option \"" + option.name() + "\"; they are "
                                        + String.join(", ", NAMES)));
    }

    private static Path path(Assignment option, Path folder) {
        try {
            return folder.resolve(option.text());
        } catch (InvalidPathException e) {
            throw option.error("\"" + option.name() + "\" must be a file's path");
        }
    }
}
