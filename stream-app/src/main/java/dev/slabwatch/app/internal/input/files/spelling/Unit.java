package dev.slabwatch.app.internal.input.files.spelling;

import java.math.BigDecimal;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The unit that a dashboard writes beside a number, such as {@code MiB} or {@code K req/s}.
 *
 * @param base what it measures, without any prefix. It is empty for a plain number, however that is scaled.
 * @param factor the number of base units in it
 */
public record Unit(String base, BigDecimal factor) {
    static final Unit NONE = new Unit("", BigDecimal.ONE);

    private static final Map<String, String> SECONDS = table(
            "ns=1e-9 us=1e-6 µs=1e-6 μs=1e-6 ms=1e-3 s=1 sec=1 secs=1 min=60 mins=60 h=3600 hour=3600 hours=3600 day=86400 days=86400 week=604800 weeks=604800 year=31556900 years=31556900");

    /** These scale a count, and stand alone or before what is counted. */
    private static final Map<String, String> COUNTS =
            table("k=1e3 K=1e3 M=1e6 Mil=1e6 G=1e9 B=1e9 Bil=1e9 T=1e12 Tri=1e12 Quadr=1e15 Quint=1e18");

    private static final Map<String, String> PREFIXES = table(
            "n=1e-9 µ=1e-6 μ=1e-6 m=1e-3 k=1e3 K=1e3 M=1e6 G=1e9 T=1e12 P=1e15 Ki=1024 Mi=1048576 Gi=1073741824 Ti=1099511627776 Pi=1125899906842624");

    private static final Pattern PREFIXED =
            Pattern.compile("([KMGTP]i|[nµμmkKMGTP])?((?:B|b|p|H)(?:/s)?|bps|W|Wh|V|VA|A|Ah|J|Hz|Pa|Ω|g|m|L|FLOPS)");

    /**
     * A word that is none of the above is a unit only after a space, so that {@code 4xx} stays text. These need no
     * space.
     */
    private static final Pattern SYMBOL = Pattern.compile("%H?|‰|°[CF]?|\\p{Sc}|\\p{L}+/\\p{L}+");

    private static final Pattern WORD = Pattern.compile("[\\p{L}/²³]{1,16}");

    /** Reads what follows a number, with the space between them if there is one. */
    static Optional<Unit> of(String suffix) {
        String text = suffix.strip();
        int space = text.indexOf(' ');
        if (space > 0) {
            return Optional.ofNullable(COUNTS.get(text.substring(0, space)))
                    .flatMap(count -> of(text.substring(space)).map(unit -> unit.times(count)));
        }
        Matcher prefixed = PREFIXED.matcher(text);
        if (SECONDS.containsKey(text)) {
            return Optional.of(named("s").times(Objects.requireNonNull(SECONDS.get(text))));
        }
        if (prefixed.matches()) {
            return Optional.of(named(prefixed.group(2))
                    .times(prefixed.group(1) == null ? "1" : PREFIXES.getOrDefault(prefixed.group(1), "1")));
        }
        if (COUNTS.containsKey(text)) {
            return Optional.of(NONE.times(Objects.requireNonNull(COUNTS.get(text))));
        }
        boolean known = SYMBOL.matcher(text).matches()
                || (suffix.startsWith(" ") && WORD.matcher(text).matches());
        return known ? Optional.of(named(text)) : Optional.empty();
    }

    /** Reads a currency sign that comes before a number, and what follows that number, as in {@code $1.2K}. */
    static Optional<Unit> ofMoney(String sign, String suffix) {
        return Optional.ofNullable(suffix.isEmpty() ? "1" : COUNTS.get(suffix.strip()))
                .map(named(sign)::times);
    }

    /** Returns a value in the base unit. It is worked out in decimals, so that 1.1 K is a whole number. */
    double toBase(double value) {
        return factor.compareTo(BigDecimal.ONE) == 0 || !Double.isFinite(value)
                ? value
                : BigDecimal.valueOf(value).multiply(factor).doubleValue();
    }

    private static Unit named(String base) {
        return new Unit(base, BigDecimal.ONE);
    }

    private Unit times(String scale) {
        return new Unit(base, factor.multiply(new BigDecimal(scale)));
    }

    private static Map<String, String> table(String entries) {
        return Pattern.compile(" ")
                .splitAsStream(entries)
                .collect(Collectors.toMap(
                        entry -> entry.substring(0, entry.indexOf('=')),
                        entry -> entry.substring(entry.indexOf('=') + 1)));
    }
}
