package org.merp.system;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** What lets one implementation serve the controller, the hosts and the simulator. */
class ArchitectureTest {
    private static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("org.merp.core", "org.merp.transport", "org.merp.dataplane");
    private static final String[] PURE = {
        "org.merp.core..",
        "org.merp.transport.protocol",
        "org.merp.transport.congestion",
        "org.merp.transport.wire",
        "org.merp.transport.pipeline",
        "org.merp.dataplane.model",
        "org.merp.dataplane.entry",
        "org.merp.dataplane.openflow"
    };

    @Test
    void coreDependsOnNothingButTheLanguage() {
        classes()
                .that()
                .resideInAPackage("org.merp.core..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("org.merp.core..", "java.lang..", "java.util..")
                .check(CODE);
    }

    @Test
    void schedulingAndProtocolLogicDoNoIo() {
        noClasses()
                .that()
                .resideInAnyPackage(PURE)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.io", "java.net", "java.nio.file", "java.nio.channels", "io.netty..")
                .check(CODE);
    }

    @Test
    void schedulingAndProtocolLogicReadNoClock() {
        noClasses()
                .that()
                .resideInAnyPackage(PURE)
                .should()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .dependOnClassesThat()
                .resideInAPackage("java.time")
                .check(CODE);
    }
}
