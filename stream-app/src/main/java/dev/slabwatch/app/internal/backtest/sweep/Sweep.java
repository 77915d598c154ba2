package dev.slabwatch.app.internal.backtest.sweep;

import dev.slabwatch.app.internal.config.Assignment;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.EventSettings;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.model.settings.Setting;
import dev.slabwatch.model.settings.SettingException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns {@code --sweep} options into the settings of each run. */
public final class Sweep {
    private static final int MAX_RUNS = 256;

    /** One run's settings, and the swept ones among them. */
    public record Combination(List<Assignment> swept, Config config) {
        /** Returns such as {@code rank=8 method=irals}. */
        public String name() {
            return nameOf(swept);
        }
    }

    private Sweep() {}

    /** Returns every combination, checked. With no option there is one. */
    public static List<Combination> combinations(List<String> options, Config config) {
        List<List<Assignment>> product = List.of(List.of());
        Set<String> names = new HashSet<>();
        for (String option : options) {
            List<Assignment> values = values(option);
            if (!names.add(values.get(0).name())) {
                throw Failure.badInput("--sweep names " + values.get(0).name() + " twice; list all its values in one");
            }
            if ((long) product.size() * values.size() > MAX_RUNS) {
                throw Failure.badInput("--sweep makes more than " + MAX_RUNS + " runs; try fewer values at a time");
            }
            product = product.stream()
                    .flatMap(before -> values.stream()
                            .map(value -> Stream.concat(before.stream(), Stream.of(value))
                                    .toList()))
                    .toList();
        }
        return product.stream().map(swept -> combination(swept, config)).toList();
    }

    private static List<Assignment> values(String option) {
        int equals = option.indexOf('=');
        if (equals < 1) {
            throw Failure.badInput("--sweep takes NAME=VALUES, such as rank=4,8,16, but got \"" + option + "\"");
        }
        String name = option.substring(0, equals).strip();
        if (Stream.of(ServiceSettings.ALL, EventSettings.ALL)
                .flatMap(List::stream)
                .map(Setting::name)
                .anyMatch(name::equals)) {
            throw Failure.badInput(
                    "--sweep: all runs judge the same slabs, so only the detector's settings can differ, and " + name
                            + " is not one; give it with --set");
        }
        String list = option.substring(equals + 1);
        return Arrays.stream(list.split(list.contains(";") ? ";" : ",", -1))
                .map(String::strip)
                .distinct()
                .map(text -> new Assignment(name, text, "--sweep"))
                .toList();
    }

    private static Combination combination(List<Assignment> swept, Config config) {
        try {
            return new Combination(swept, config.withDetector(swept));
        } catch (SettingException e) {
            throw Failure.badInput("cannot run " + nameOf(swept) + ": " + e.getMessage());
        }
    }

    private static String nameOf(List<Assignment> swept) {
        return swept.stream().map(value -> value.name() + "=" + value.text()).collect(Collectors.joining(" "));
    }
}
