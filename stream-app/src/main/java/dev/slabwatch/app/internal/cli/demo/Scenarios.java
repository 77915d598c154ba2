package dev.slabwatch.app.internal.cli.demo;

import dev.slabwatch.app.internal.cli.demo.SimulatedStream.Incident;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** The demo's streams. */
final class Scenarios {
    private Scenarios() {}

    static List<SimulatedStream> all() {
        return List.of(serviceCalls(), serverRoom(), shopOrders());
    }

    /** Calls from each service to each backend. Most follow the users' day, but batch work runs at night. */
    private static SimulatedStream serviceCalls() {
        double[][] calls = {
            {900, 40, 0, 700, 60, 1500},
            {620, 25, 0, 540, 45, 1100},
            {210, 410, 380, 30, 120, 260},
            {80, 150, 0, 1300, 0, 2100},
            {60, 330, 90, 0, 240, 150},
            {20, 120, 160, 0, 310, 40},
            {10, 260, 70, 90, 30, 0}
        };
        return new SimulatedStream(
                "service-calls",
                List.of("web", "mobile", "checkout", "search", "shipping", "billing", "reports"),
                List.of("auth", "inventory", "payments", "index", "email", "cache"),
                (row, column, daylight) -> calls[row][column] * (1 + (row >= 5 ? -0.4 : 0.5) * daylight),
                Scenarios::count,
                List.of(
                        new Incident(
                                "checkout is retrying its calls to payments",
                                2,
                                (from, to) -> from.equals("checkout") && to.equals("payments"),
                                usual -> 4 * usual),
                        new Incident(
                                "a bad release took search down",
                                2,
                                (from, to) -> from.equals("search"),
                                usual -> 0.03 * usual)));
    }

    /** Four readings in different units from each rack. */
    private static SimulatedStream serverRoom() {
        double[] usual = {23, 45, 4.2, 5200};
        double[] swing = {1.5, -3, 0.9, 600};
        double[] jitter = {0.15, 0.5, 0.05, 40};
        return new SimulatedStream(
                "server-room",
                IntStream.rangeClosed(1, 12).mapToObj(rack -> "rack-" + rack).toList(),
                List.of("temperature", "humidity", "kilowatts", "fan-rpm"),
                (rack, reading, daylight) ->
                        usual[reading] * (1 + 0.04 * Math.sin(2.0 * rack + reading)) + swing[reading] * daylight,
                (mean, reading, random) -> Math.rint(100 * (mean + jitter[reading] * random.nextGaussian())) / 100,
                List.of(
                        new Incident(
                                "rack-7 is overheating",
                                2,
                                (rack, reading) -> rack.equals("rack-7") && reading.equals("temperature"),
                                degrees -> degrees + 8),
                        new Incident(
                                "a leak is raising the humidity everywhere",
                                1,
                                (rack, reading) -> reading.equals("humidity"),
                                percent -> percent + 14)));
    }

    /** Orders by country and way of paying. The Americas wake when Europe sleeps. */
    private static SimulatedStream shopOrders() {
        double[] orders = {1400, 900, 800, 350, 2100, 450, 600, 300};
        double[] share = {0.5, 0.22, 0.14, 0.1, 0.04};
        return new SimulatedStream(
                "shop-orders",
                List.of("Germany", "France", "Britain", "Poland", "USA", "Canada", "Brazil", "Mexico"),
                List.of("card", "wallet", "transfer", "invoice", "voucher"),
                (country, way, daylight) -> orders[country] * share[way] * (1 + (country < 4 ? 0.5 : -0.5) * daylight),
                Scenarios::count,
                List.of(
                        new Incident(
                                "the wallet provider is down",
                                2,
                                (country, way) -> way.equals("wallet"),
                                usual -> 0.1 * usual),
                        new Incident(
                                "a voucher code has leaked in Brazil",
                                1,
                                (country, way) -> country.equals("Brazil") && way.equals("voucher"),
                                usual -> usual + 250)));
    }

    /** Close to a Poisson count, for all but small means. */
    private static double count(double mean, int column, Random random) {
        return Math.max(0, Math.rint(mean + Math.sqrt(mean) * random.nextGaussian()));
    }
}
