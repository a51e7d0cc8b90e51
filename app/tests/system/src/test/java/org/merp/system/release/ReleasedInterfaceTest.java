package org.merp.system.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The first promise: a program written against a release keeps working. */
class ReleasedInterfaceTest {
    private static List<String> released;
    private static Set<String> present;

    @BeforeAll
    static void list() throws Exception {
        released = Files.readAllLines(ReleasedDataTest.RELEASE.resolve("interface.txt"));
        present = PublicInterface.of(Path.of(System.getProperty("merp.home")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"java", "proto", "rest", "metric", "flag", "property"})
    void nothingThatWasReleasedIsRemovedOrChanged(String kind) {
        List<String> promised =
                released.stream().filter(line -> line.startsWith(kind + " ")).toList();

        assertThat(promised)
                .isNotEmpty()
                .filteredOn(line -> !present.contains(line))
                .isEmpty();
    }

    @Test
    void noReleasedTypeAsksItsImplementationsForMore() {
        Set<String> types = released.stream()
                .filter(line -> line.startsWith("java "))
                .map(line -> line.substring(line.lastIndexOf(' ') + 1))
                .collect(Collectors.toSet());

        assertThat(present)
                .filteredOn(line -> line.startsWith("abstract ") && types.contains(line.split(" ")[1]))
                .isNotEmpty()
                .isSubsetOf(released);
    }
}
