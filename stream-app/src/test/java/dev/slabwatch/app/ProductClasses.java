package dev.slabwatch.app;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;

/** The classes of the product, without those of its tests. */
final class ProductClasses {
    /** ArchUnit's own filter for tests does not know the folder that a quick build puts them in. */
    static final JavaClasses ALL = new ClassFileImporter()
            .withImportOption(location -> !location.contains("/test-classes/"))
            .importPackages("dev.slabwatch");

    private ProductClasses() {}
}
