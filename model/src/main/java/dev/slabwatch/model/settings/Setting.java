package dev.slabwatch.model.settings;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/** The one definition of a setting: its name, default, allowed values and meaning. */
public final class Setting<T> {
    private final String name;
    private final String defaultText;
    private final Type<T> type;
    private final String description;

    /**
     * The values that a setting can take.
     *
     * @param allowed completes the sentence "it must be …"
     * @param parser throws {@link IllegalArgumentException} for any other text
     */
    public record Type<T>(String allowed, Function<String, T> parser) {
        /** Returns a type that also takes {@code word}, such as {@code auto}, and reads it as empty. */
        public Type<Optional<T>> or(String word) {
            return new Type<>(
                    allowed + ", or " + word,
                    text -> text.equalsIgnoreCase(word) ? Optional.empty() : Optional.of(parser.apply(text)));
        }
    }

    public Setting(String name, String defaultText, Type<T> type, String description) {
        this.name = name;
        this.defaultText = defaultText;
        this.type = type;
        this.description = description;
    }

    public static Type<Integer> whole(int least, int most) {
        return new Type<>("a whole number from " + least + " to " + most, text -> {
            int value = Integer.parseInt(text);
            return require(value >= least && value <= most, value);
        });
    }

    public static Type<Double> number(double least, double most) {
        return new Type<>("a number from " + plain(least) + " to " + plain(most), text -> {
            double value = decimal(text);
            return require(value >= least && value <= most, value);
        });
    }

    public static Type<Double> number() {
        return new Type<>("a number", text -> {
            double value = decimal(text);
            return require(Double.isFinite(value), value);
        });
    }

    public static Type<Boolean> flag() {
        return new Type<>("true or false", text -> switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw new IllegalArgumentException();
        });
    }

    /** Returns the type whose values are an enum's constants, spelled in lower case with hyphens. */
    public static <E extends Enum<E>> Type<E> choice(Class<E> choices) {
        List<E> constants = Arrays.asList(choices.getEnumConstants());
        List<String> words = constants.stream()
                .map(constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .toList();
        return new Type<>("one of " + String.join(", ", words), text -> {
            int at = words.indexOf(text.toLowerCase(Locale.ROOT));
            return constants.get(require(at >= 0, at));
        });
    }

    /** Returns the error for a name that is none of {@code known}, with the nearest that is. */
    public static SettingException unknown(String name, Collection<String> known) {
        String nearest = known.stream()
                .min(Comparator.comparingInt(candidate -> edits(name.toLowerCase(Locale.ROOT), candidate)))
                .orElseThrow();
        return new SettingException("unknown setting \"" + name + "\"; the nearest is \"" + nearest + "\"");
    }

    /** Returns the value that {@code text} stands for, or throws {@link SettingException}. */
    public T parse(String text) {
        try {
            return type.parser().apply(text.strip());
        } catch (SettingException e) {
            throw e;
        } catch (IllegalArgumentException e) {
            throw new SettingException("setting \"" + name + "\" is \"" + text + "\", but must be " + type.allowed());
        }
    }

    public String name() {
        return name;
    }

    public String defaultText() {
        return defaultText;
    }

    public String allowed() {
        return type.allowed();
    }

    public String description() {
        return description;
    }

    private static <T> T require(boolean allowed, T value) {
        if (!allowed) {
            throw new IllegalArgumentException();
        }
        return value;
    }

    /** {@link Double#parseDouble} would read "1d" and "5f" as numbers. */
    private static double decimal(String text) {
        return new BigDecimal(text).doubleValue();
    }

    private static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }

    /** Levenshtein distance. */
    private static int edits(String from, String to) {
        int[] row = new int[to.length() + 1];
        Arrays.setAll(row, n -> n);
        for (int i = 1; i <= from.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= to.length(); j++) {
                int replaced = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[to.length()];
    }
}
