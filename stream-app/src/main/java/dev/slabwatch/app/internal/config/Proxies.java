package dev.slabwatch.app.internal.config;

import dev.slabwatch.app.internal.failure.Failure;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The proxies that the environment names in {@code http_proxy}, {@code https_proxy} and {@code no_proxy}, in lower or upper
 * case. As in Prometheus's own client, a request to this machine never goes through one.
 */
public final class Proxies {
    private static final Pattern LOOPBACK = Pattern.compile("localhost|127(\\.\\d{1,3}){3}|\\[::1]");
    private static final Pattern IPV4 = Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}");
    private static final Pattern IPV4_RANGE = Pattern.compile("(" + IPV4 + ")/(?<bits>[12]?\\d|3[0-2])");

    private final Map<String, String> variables = new HashMap<>();

    public Proxies(Map<String, String> environment) {
        for (String name : List.of("http_proxy", "https_proxy", "no_proxy")) {
            Stream.of(name, name.toUpperCase(Locale.ROOT))
                    .map(spelling -> environment.getOrDefault(spelling, "").strip())
                    .filter(text -> !text.isEmpty())
                    .findFirst()
                    .ifPresent(text -> variables.put(name, text));
        }
    }

    /** Returns the proxy through which a server is reached, or fails if the variable that names it is no address. */
    public Optional<ServerAddress> forServer(ServerAddress server) {
        URI uri = URI.create(server.base());
        String host = uri.getHost().toLowerCase(Locale.ROOT);
        String name = uri.getScheme().toLowerCase(Locale.ROOT) + "_proxy";
        int port = uri.getPort() >= 0 ? uri.getPort() : name.startsWith("https") ? 443 : 80;
        String proxy = variables.get(name);
        if (proxy == null
                || LOOPBACK.matcher(host).matches()
                || Stream.of(variables
                                .getOrDefault("no_proxy", "")
                                .toLowerCase(Locale.ROOT)
                                .split("[,\\s]+", -1))
                        .anyMatch(entry -> covers(entry, host) || covers(entry, host + ":" + port))) {
            return Optional.empty();
        }
        try {
            if (proxy.startsWith("http://") || !proxy.contains("://")) {
                return Optional.of(ServerAddress.parse(proxy.contains("://") ? proxy : "http://" + proxy));
            }
        } catch (IllegalArgumentException e) {
            throw unusable(name, host);
        }
        throw unusable(name, host);
    }

    private static Failure unusable(String variable, String host) {
        return Failure.badInput("the variable " + variable + " must be an address such as http://proxy:3128; to reach "
                + host + " without a proxy, list it in no_proxy");
    }

    /** An entry of {@code no_proxy} is a star, a range of IPv4 addresses, or a name that stands for its subdomains too. */
    private static boolean covers(String entry, String host) {
        Matcher range = IPV4_RANGE.matcher(entry);
        if (range.matches()) {
            return IPV4.matcher(host).matches()
                    && (number(host) ^ number(range.group(1))) >> (Integer.SIZE - Integer.parseInt(range.group("bits")))
                            == 0;
        }
        String domain = entry.replaceFirst("^\\*?\\.", "");
        return entry.equals("*") || (!domain.isEmpty() && (host.equals(domain) || host.endsWith("." + domain)));
    }

    private static long number(String ipv4) {
        return Stream.of(ipv4.split("\\.", -1))
                .mapToLong(Long::parseLong)
                .reduce(0, (high, low) -> (high << Byte.SIZE) + low);
    }
}
