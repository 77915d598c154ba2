package dev.slabwatch.benchmarks.speed;

import java.math.BigDecimal;
import java.math.MathContext;

/** Prints the speed table a row at a time, as Markdown. */
final class SpeedTable {
    SpeedTable() {
        System.out.println("| Work | Slabwatch | Compared with | Ratio | Target |\n|---|---|---|---|---|");
    }

    /** Prints a figure beside another, with a ratio that should be at least the target. */
    void atLeast(String work, String ours, String theirs, double ratio, double target) {
        row(work, ours, theirs, number(ratio) + "×", "≥ " + number(target) + "×", ratio >= target);
    }

    void atMost(String work, String ours, String theirs, double ratio, double target) {
        row(work, ours, theirs, number(ratio) + "×", "≤ " + number(target) + "×", ratio <= target);
    }

    void limit(String work, String ours, String target, boolean met) {
        row(work, ours, "", "", target, met);
    }

    void figure(String work, String ours) {
        row(work, ours, "", "", "", true);
    }

    /** Writes a measurement to three digits. */
    static String number(double value) {
        return new BigDecimal(value)
                .round(new MathContext(3))
                .stripTrailingZeros()
                .toPlainString();
    }

    private static void row(String work, String ours, String theirs, String ratio, String target, boolean met) {
        System.out.println(
                "| " + String.join(" | ", work, ours, theirs, ratio, target + (met ? "" : " **missed**")) + " |");
    }
}
