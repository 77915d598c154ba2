package dev.slabwatch.app.internal.page;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** Joins the page's markup, styles and scripts into one document, whose policy lets nothing else load or run. */
final class Html {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
    private static final List<String> SCRIPTS = List.of(
            "text",
            "source",
            "address",
            "colours",
            "charts",
            "cell",
            "incident",
            "commands",
            "heatmaps",
            "alert",
            "incidents",
            "drill",
            "overview",
            "streams",
            "main");
    private static final List<String> FORECAST_SCRIPTS = List.of("text", "colours", "charts", "forecast");

    private Html() {}

    /** Returns the page that asks its server for documents. */
    static String live() {
        return page("page.html", SCRIPTS, "connect-src 'self'; ", "");
    }

    /** Returns the page that holds its documents, given as a JSON object in the form that {@link Json} writes. */
    static String holding(String documents) {
        return page("page.html", SCRIPTS, "", asData(documents));
    }

    /** Returns the page of a forecast, given in the form that {@link ForecastPage} writes. */
    static String ofForecast(String forecast) {
        return page("forecast.html", FORECAST_SCRIPTS, "", asData(forecast));
    }

    private static String asData(String json) {
        return "<script type=\"application/json\" id=\"documents\">" + json + "</script>\n";
    }

    private static String page(String markup, List<String> scripts, String connections, String data) {
        String style = read(UPLOT + "dist/uPlot.min.css") + read("page.css");
        String script = "/* uPlot\n" + read(UPLOT + "LICENSE") + "*/\n" + read(UPLOT + "dist/uPlot.iife.min.js")
                + scripts.stream()
                        .map(name -> read(name + ".js"))
                        .collect(Collectors.joining("\n", "\n(() => {\n'use strict';\n", "})();\n"));
        String policy =
                "default-src 'none'; " + connections + "img-src data:; base-uri 'none'; form-action 'none'; style-src "
                        + hash(style) + "; script-src " + hash(script);
        return read(markup)
                .replace("{{policy}}", policy)
                .replace("<!-- style -->", "<style>" + style + "</style>")
                .replace("<!-- scripts -->", data + "<script>" + script + "</script>");
    }

    private static String read(String resource) {
        try (InputStream in = Objects.requireNonNull(Html.class.getResourceAsStream(resource), resource)) {
            // A browser hashes a script after it has made its line ends plain.
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String hash(String text) {
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
            return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
