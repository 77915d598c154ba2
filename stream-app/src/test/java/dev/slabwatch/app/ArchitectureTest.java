package dev.slabwatch.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.slabwatch");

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
                        "..files..",
                        "..intake",
                        "..intervals",
                        "..events",
                        "..backtest",
                        "..labels",
                        "..sweep",
                        "..stack",
                        "..decompose",
                        "..text",
                        "..failure")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.kafka..", "kafka..")
                .check(PRODUCT);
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
