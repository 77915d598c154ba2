package dev.slabwatch.app.internal.service;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.page.LiveView;
import dev.slabwatch.app.internal.service.http.Reply;
import dev.slabwatch.app.internal.service.http.Request;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.regex.Pattern;

/** Serves the live page, if it is on, to those who may see it. */
final class PageRoutes {
    private static final String DOCUMENTS = "/page/";
    private static final String OTHER_ROUTES = "\n\n/metrics\n/health/live\n/health/ready";
    private static final Pattern LOCAL_HOST = Pattern.compile("(?i)localhost\\.?|127(\\.\\d{1,3}){3}|\\[::1]");

    private final String host;
    private final boolean loopback;
    private final Optional<LiveView> view;

    PageRoutes(Config config) {
        host = config.get(ServiceSettings.HTTP_HOST);
        InetAddress address = new InetSocketAddress(host, 0).getAddress();
        loopback = address != null && address.isLoopbackAddress();
        boolean on = switch (config.get(ServiceSettings.PAGE)) {
            case AUTO -> loopback;
            case ON -> true;
            case OFF -> false;
        };
        view = on
                ? Optional.of(new LiveView(config.get(ServiceSettings.SLABS_TOPIC), System::nanoTime))
                : Optional.empty();
    }

    Optional<LiveView> view() {
        return view;
    }

    Reply answer(Request request) {
        boolean root = request.path().equals("/");
        if (!root && (view.isEmpty() || !request.path().startsWith(DOCUMENTS))) {
            return Reply.text(404, "not found");
        }
        if (view.isEmpty()) {
            return Reply.text(
                    200,
                    "Slabwatch\n\nThe page is off"
                            + (loopback ? "" : ": it shows your data, and HTTP is bound beyond loopback")
                            + ". To switch it on, start with --set page=on." + OTHER_ROUTES);
        }
        if (loopback && !isLocal(request.host())) {
            return Reply.text(403, "the page is served only as localhost or a loopback address");
        }
        return root
                ? new Reply(200, "text/html; charset=utf-8", view.get().html())
                : view.get()
                        .document(request.path().substring(DOCUMENTS.length()))
                        .map(json -> new Reply(200, "application/json", json))
                        // What the page asks for may have just left the history, which is no error.
                        .orElseGet(() -> new Reply(200, "application/json", "null"));
    }

    /** Another site could point its own name at loopback, and read the page through a visitor's browser. */
    private boolean isLocal(String header) {
        String name = header.replaceFirst(":\\d*$", "");
        return LOCAL_HOST.matcher(name).matches() || name.equalsIgnoreCase(host);
    }
}
