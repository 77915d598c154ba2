package dev.slabwatch.benchmarks.speed;

import java.math.BigDecimal;
import java.math.MathContext;

/** Prints the speed table a row at a time, as Markdown. */
final class SpeedTable {
    SpeedTable() {
        System.out.println("| Work | Slabwatch | Compared with | Ratio |\n|---|---|---|---|");
    }

    /** Prints a figure beside another of the same run. */
    void beside(String work, String ours, String theirs, double ratio) {
        row(work, ours, theirs, number(ratio) + "×");
    }

    void figure(String work, String ours) {
        row(work, ours, "", "");
    }

    /** Writes a measurement to three digits. */
    static String number(double value) {
        return new BigDecimal(value)
                .round(new MathContext(3))
                .stripTrailingZeros()
                .toPlainString();
    }

    private static void row(String... cells) {
        System.out.println("| " + String.join(" | ", cells) + " |");
    }
}
