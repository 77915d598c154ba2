package dev.slabwatch.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import dev.slabwatch.model.internal.baseline.Cycle;
import dev.slabwatch.model.internal.kind.DenseSlabs;
import dev.slabwatch.model.internal.kind.SparseGraph;
import dev.slabwatch.model.internal.kind.VideoFrames;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = ProductClasses.ALL;

    @Test
    void theModelNeedsOnlyJavaAndEjml() {
        classes()
                .that()
                .resideInAPackage("dev.slabwatch.model..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "dev.slabwatch.model..", "java..", "jdk.incubator.vector..", "org.ejml..", "org.jspecify..")
                .check(PRODUCT);
    }

    @Test
    void onlyTheModelUsesItsInternals() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.slabwatch.model..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.slabwatch.model.internal..")
                .check(PRODUCT);
    }

    @Test
    void theModelHasNoFilesNetworkOrClock() {
        noClasses()
                .that()
                .resideInAPackage("dev.slabwatch.model..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.io..", "java.nio.file..", "java.net..")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(java.time.Instant.class, "now")
                .check(PRODUCT);
    }

    @Test
    void theCodecsKnowNothingOfTheServiceOrKafka() {
        noClasses()
                .that()
                .resideInAPackage("dev.slabwatch.schemas..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dev.slabwatch.app..", "org.apache.kafka..")
                .check(PRODUCT);
    }

    @Test
    void whatFileCommandsLoadIsFreeOfKafka() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "..cli",
                        "..config",
                        "..input..",
                        "..backtest",
                        "..labels",
                        "..sweep",
                        "..decompose..",
                        "..page",
                        "..board",
                        "..orders",
                        "..text",
                        "..failure")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.kafka..", "kafka..")
                .check(PRODUCT);
    }

    @Test
    void eachPartOfTheProgramUsesOnlyThePartsBelowIt() {
        assertLayers(
                "dev.slabwatch.app.internal.",
                List.of(
                        List.of("cli"),
                        List.of("service", "backtest"),
                        List.of("kafka", "decompose", "page"),
                        List.of("input", "board"),
                        List.of("orders"),
                        List.of("config"),
                        List.of("text", "failure")));
    }

    @Test
    void eachStepOfTheDetectorUsesOnlyTheStepsBeforeIt() {
        assertLayers(
                "dev.slabwatch.model.internal.",
                List.of(
                        List.of("state", "forecast"),
                        List.of("pipeline"),
                        List.of("learn"),
                        List.of("decide"),
                        List.of("score"),
                        List.of("memory"),
                        List.of("align", "predict"),
                        List.of("kind"),
                        List.of("baseline"),
                        List.of("stream", "solvers"),
                        List.of("algebra"),
                        List.of("kernels"),
                        List.of("vector")));
    }

    @Test
    void onlyTheMapperKnowsWhichKindOfStreamOrCycleItHas() {
        noClasses()
                .that()
                .resideOutsideOfPackages("..model.internal.kind", "..model.internal.baseline", "..model.internal.state")
                .and()
                .resideInAPackage("dev.slabwatch.model..")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(
                        DenseSlabs.class, VideoFrames.class, SparseGraph.class, Cycle.None.class, Cycle.Periodic.class)
                .check(PRODUCT);
    }

    @Test
    void noTwoClassesShareAName() {
        assertThat(PRODUCT.stream()
                        .filter(JavaClass::isTopLevelClass)
                        .map(JavaClass::getSimpleName)
                        .filter(name -> !name.equals("package-info")))
                .doesNotHaveDuplicates();
    }

    /** Takes the packages directly under a root, highest layer first. Each may use only itself and lower layers. */
    private static void assertLayers(String root, List<List<String>> layers) {
        List<String> all = layers.stream()
                .flatMap(List::stream)
                .map(name -> root + name + "..")
                .toList();
        classes()
                .that()
                .resideInAPackage(root + ".")
                .should()
                .resideInAnyPackage(all.toArray(String[]::new))
                .check(PRODUCT);
        List<String> notLower = new ArrayList<>();
        for (List<String> layer : layers) {
            notLower.addAll(layer);
            for (String name : layer) {
                String[] forbidden = notLower.stream()
                        .filter(other -> !other.equals(name))
                        .map(other -> root + other + "..")
                        .toArray(String[]::new);
                noClasses()
                        .that()
                        .resideInAPackage(root + name + "..")
                        .should()
                        .dependOnClassesThat()
                        .resideInAnyPackage(forbidden)
                        .check(PRODUCT);
            }
        }
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("dev.slabwatch.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void onlyMainIsOutsideTheServicesInternalPackages() {
        classes()
                .that()
                .resideInAPackage("dev.slabwatch.app..")
                .and()
                .doNotBelongToAnyOf(Main.class)
                .should()
                .resideInAPackage("dev.slabwatch.app.internal..")
                .check(PRODUCT);
    }
}
