package org.merp.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Holds every module and package to what it may use, by their compiled classes. */
class LayoutTest {
    private static final Path APP = Path.of(System.getProperty("merp.home"), "app");
    private static final String ROOT = "org.merp.";

    /** Each module, and those that it may use. Nothing of the product uses the lab, but for the command. */
    private static final String MODULES = """
            core:
            text:
            transport: core
            inspect: core
            dataplane: core transport
            controlplane: core transport dataplane inspect
            standalone: core transport dataplane inspect controlplane
            onos: core transport dataplane inspect controlplane
            linux-switch: core dataplane
            onos-client: text
            proxy: text transport
            lab/experiment: core text
            lab/sim: core text transport dataplane controlplane lab/experiment
            lab/reproduce: core text lab/experiment lab/sim
            lab/testbed: core text transport dataplane standalone linux-switch onos-client proxy lab/experiment
            lab/bench: core text transport dataplane linux-switch lab/experiment lab/sim
            cli: core text transport dataplane inspect controlplane standalone linux-switch onos-client proxy \
            lab/experiment lab/sim lab/reproduce lab/testbed lab/bench
            """;

    private static final Map<String, Set<String>> ALLOWED = new HashMap<>();
    private static final Map<String, String> MODULE_BY_PACKAGE = new HashMap<>();
    private static final Map<String, Set<String>> USES = new HashMap<>();

    @BeforeAll
    static void readClasses() {
        MODULES.lines()
                .map(line -> line.split(":", -1))
                .forEach(row -> ALLOWED.put(row[0], Set.of((row[0] + row[1]).split(" "))));
        for (String module : ALLOWED.keySet()) {
            for (JavaClass type : new ClassFileImporter().importPath(APP.resolve(module + "/target/classes"))) {
                String own = type.getPackageName().substring(ROOT.length());
                assertThat(MODULE_BY_PACKAGE.computeIfAbsent(own, any -> module))
                        .as("the module of " + own)
                        .isEqualTo(module);
                type.getDirectDependenciesFromSelf().stream()
                        .map(dependency -> dependency
                                .getTargetClass()
                                .getBaseComponentType()
                                .getPackageName())
                        .filter(used -> used.startsWith(ROOT) && !used.equals(type.getPackageName()))
                        .forEach(used -> USES.computeIfAbsent(own, any -> new TreeSet<>())
                                .add(used.substring(ROOT.length())));
            }
        }
    }

    @Test
    void everyModuleWithSourceIsListed() throws IOException {
        assertThat(files("pom.xml").stream()
                        .map(Path::getParent)
                        .filter(module -> Files.exists(module.resolve("src/main/java"))))
                .map(module -> APP.relativize(module).toString())
                .containsExactlyInAnyOrderElementsOf(ALLOWED.keySet());
    }

    @Test
    void modulesUseOnlyThoseThatTheyMay() {
        assertThat(USES)
                .hasSizeGreaterThan(ALLOWED.size())
                .allSatisfy((own, used) -> assertThat(used)
                        .as("what " + own + " uses")
                        .allMatch(
                                name -> ALLOWED.get(MODULE_BY_PACKAGE.get(own)).contains(MODULE_BY_PACKAGE.get(name))));
    }

    /** A name that ends in {@code .*} stands for that package and all below it. Generated packages have no folder. */
    @Test
    void packagesUseOnlyWhatTheirDescriptionsAllow() throws IOException {
        for (String own : MODULE_BY_PACKAGE.keySet()) {
            Path folder = APP.resolve(MODULE_BY_PACKAGE.get(own) + "/src/main/java/" + (ROOT + own).replace('.', '/'));
            if (Files.exists(folder)) {
                String text =
                        Files.readString(folder.resolve("package-info.java")).replace("\n * ", " ");
                String allowed = text.replaceFirst("(?s).*May use: (.*)\\.\n \\*/.*", "$1")
                        .replace(".*", "(\\..+)?");
                assertThat(USES.getOrDefault(own, Set.of()))
                        .as("what " + own + " uses")
                        .allMatch(name -> name.matches(allowed.replace(", ", "|")));
            }
        }
    }

    @Test
    void noTwoClassesHaveOneName() throws IOException {
        assertThat(files(".java"))
                .map(file -> file.getFileName().toString())
                .filteredOn(name -> !name.equals("package-info.java"))
                .doesNotHaveDuplicates();
    }

    private static List<Path> files(String ending) throws IOException {
        try (Stream<Path> all = Files.walk(APP)) {
            return all.filter(file -> file.toString().endsWith(ending)
                            && !APP.relativize(file).toString().contains("target/"))
                    .toList();
        }
    }
}
