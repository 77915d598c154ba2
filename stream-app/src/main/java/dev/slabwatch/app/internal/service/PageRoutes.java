package dev.slabwatch.app.internal.service;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.page.LiveView;
import dev.slabwatch.app.internal.service.http.Reply;
import dev.slabwatch.app.internal.service.http.Request;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.InstantSource;
import java.util.Optional;
import java.util.regex.Pattern;

/** Serves the live page and the API, if they are on, to those who may see them. */
final class PageRoutes {
    private static final String DOCUMENTS = "/page/";
    private static final String OTHER_ROUTES = "\n\n/metrics\n/health/live\n/health/ready";
    private static final Pattern LOCAL_HOST = Pattern.compile("(?i)localhost\\.?|127(\\.\\d{1,3}){3}|\\[::1]");

    private final String host;
    private final Optional<String> externalHost;
    private final boolean loopback;
    private final Optional<LiveView> view;

    PageRoutes(Config config) {
        host = config.get(ServiceSettings.HTTP_HOST);
        externalHost = config.get(ServiceSettings.EXTERNAL_URL)
                .map(url -> URI.create(url.base()).getHost());
        InetAddress address = new InetSocketAddress(host, 0).getAddress();
        loopback = address != null && address.isLoopbackAddress();
        boolean on = switch (config.get(ServiceSettings.PAGE)) {
            case AUTO -> loopback;
            case ON -> true;
            case OFF -> false;
        };
        view = on
                ? Optional.of(
                        new LiveView(config.get(ServiceSettings.SLABS_TOPIC), System::nanoTime, InstantSource.system()))
                : Optional.empty();
    }

    Optional<LiveView> view() {
        return view;
    }

    Reply answer(Request request) {
        boolean root = request.path().equals("/");
        boolean api = request.path().startsWith(ApiRoutes.PREFIX);
        if (!root && !api && !request.path().startsWith(DOCUMENTS)) {
            return Reply.text(404, "not found");
        }
        if (view.isEmpty()) {
            return Reply.text(
                    root ? 200 : 404,
                    "Slabwatch\n\nThe page is off, and so is the API"
                            + (loopback ? "" : ": they show your data, and HTTP is bound beyond loopback")
                            + ". To switch them on, start with --set page=on." + OTHER_ROUTES);
        }
        if (loopback && !isLocal(request.host())) {
            return Reply.text(
                    403, "the page is served only as localhost, a loopback address or the host of external-url");
        }
        if (root) {
            return new Reply(200, "text/html; charset=utf-8", view.get().html());
        }
        if (!view.get().hasStarted()) {
            return Reply.text(503, "the service is starting, and has not read the incidents yet");
        }
        // What the page asks for may have just left the history, which is no error.
        return api
                ? new ApiRoutes(view.get().board()).answer(request)
                : Reply.json(view.get()
                        .document(request.path().substring(DOCUMENTS.length()), request.query())
                        .orElse("null"));
    }

    /** Another site could point its own name at loopback, and read the page through a visitor's browser. */
    private boolean isLocal(String header) {
        String name = header.replaceFirst(":\\d*$", "");
        return LOCAL_HOST.matcher(name).matches()
                || name.equalsIgnoreCase(host)
                || externalHost.filter(name::equalsIgnoreCase).isPresent();
    }
}
