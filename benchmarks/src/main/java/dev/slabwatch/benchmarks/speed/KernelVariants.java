package dev.slabwatch.benchmarks.speed;

import static dev.slabwatch.benchmarks.speed.SpeedTable.number;

import dev.slabwatch.model.Detector;
import java.nio.file.Path;
import java.util.List;

/**
 * The same work under each kind of kernel and each Java. A JVM fixes its kernels at its start, so each gets its own.
 */
public final class KernelVariants {
    private static final List<String> OPTIONS =
            List.of("-Dslabwatch.kernels=best", "-XX:MaxVectorSize=32", "-Dslabwatch.kernels=scalar");

    private KernelVariants() {}

    static void run(Bench bench, List<Path> javaHomes) {
        for (Path home : javaHomes) {
            for (String option : OPTIONS) {
                String[] printed = bench.output(
                                home.resolve("bin/java"),
                                "--add-modules",
                                "jdk.incubator.vector",
                                "-XX:+UseParallelGC",
                                option,
                                "-cp",
                                System.getProperty("java.class.path"),
                                KernelVariants.class.getName())
                        .split("\n", -1);
                bench.table().figure(printed[0], printed[1]);
            }
        }
    }

    /** Measures this JVM. */
    public static void main(String[] arguments) {
        boolean scalar = Detector.kernels().equals("scalar");

        System.out.println("Java " + Runtime.version().feature() + ", " + Detector.kernels());
        System.out.println(
                "IRALS sweep " + number(SolverSpeed.sweepMillis(SolverSpeed.uniformCube(), scalar ? 1 : 6)) + " ms");
    }
}
