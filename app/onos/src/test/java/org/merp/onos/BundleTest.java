package org.merp.onos;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.merp.pipeconf.Pipeconf;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.osgi.framework.Version;
import org.osgi.framework.VersionRange;

/** Holds the bundle against the libraries of ONOS 2.7.0, which are this module's provided dependencies. */
class BundleTest {
    private static final Path BUNDLE = Path.of(System.getProperty("merp.bundle"));
    private static final int JAVA_11 = 55;

    @Test
    void onosExportsEveryImportInAVersionThatFits() throws IOException {
        Map<String, String> exports = new HashMap<>();
        for (String jar : Files.readString(Path.of(System.getProperty("onos.libraries")))
                .strip()
                .split(File.pathSeparator)) {
            exports.putAll(packages(Path.of(jar), "Export-Package"));
        }
        assertThat(packages(BUNDLE, "Import-Package"))
                .containsKeys("org.onosproject.net.flow", "com.google.protobuf")
                .allSatisfy((name, range) -> {
                    assertThat(exports).containsKey(name);
                    assertThat(new VersionRange(range).includes(new Version(exports.get(name))))
                            .as("%s %s is in %s", name, exports.get(name), range)
                            .isTrue();
                });
    }

    /** The other modules are compiled against newer Guava, protobuf and SLF4J than ONOS has. */
    @Test
    void everyClassIsForJava11AndCallsOnlyMethodsThatOnosHas() throws IOException {
        Set<List<String>> calls = new HashSet<>();
        try (JarFile jar = new JarFile(BUNDLE.toFile())) {
            for (JarEntry entry : Collections.list(jar.entries())) {
                if (entry.getName().endsWith(".class")) {
                    ClassReader reader = new ClassReader(jar.getInputStream(entry));
                    assertThat(reader.readUnsignedShort(6)).as(entry.getName()).isLessThanOrEqualTo(JAVA_11);
                    reader.accept(collector(calls), 0);
                }
            }
        }
        calls.removeIf(call -> !call.get(0).matches("(com/google|com/fasterxml|org/slf4j|p4)/.*")
                || call.get(1).equals("<init>"));
        assertThat(calls).hasSizeGreaterThan(100).allMatch(BundleTest::exists);
    }

    @Test
    void bothProgramsFilesAreInside() throws IOException {
        try (JarFile jar = new JarFile(BUNDLE.toFile())) {
            assertThat(List.of(
                            Pipeconf.bmv2Json(), Pipeconf.p4Info(), Pipeconf.tofinoP4Info(), Pipeconf.tofinoSources()))
                    .allMatch(
                            file -> jar.getEntry(file.getPath().replaceFirst(".*/(org/merp/pipeconf/)", "$1")) != null);
        }
    }

    /** Otherwise an ONOS with no GUI never reports the app as ready. */
    @Test
    void noComponentWaitsForAGui() throws IOException {
        try (JarFile jar = new JarFile(BUNDLE.toFile())) {
            JarEntry component = jar.getJarEntry("OSGI-INF/org.merp.onos.gui.ClassicGui.xml");
            assertThat(new String(jar.getInputStream(component).readAllBytes(), StandardCharsets.UTF_8).lines())
                    .filteredOn(line -> line.contains("UiExtensionService"))
                    .singleElement()
                    .asString()
                    .contains("cardinality=\"0..1\"", "policy-option=\"greedy\"");
        }
    }

    private static ClassVisitor collector(Set<List<String>> calls) {
        return new ClassVisitor(Opcodes.ASM9) {
            @Override
            public MethodVisitor visitMethod(
                    int access, String name, String descriptor, String signature, String[] thrown) {
                return new MethodVisitor(Opcodes.ASM9) {
                    @Override
                    public void visitMethodInsn(
                            int opcode, String owner, String method, String type, boolean isInterface) {
                        calls.add(List.of(owner, method, type));
                    }
                };
            }
        };
    }

    private static boolean exists(List<String> call) {
        try {
            Method[] methods = Class.forName(call.get(0).replace('/', '.'), false, BundleTest.class.getClassLoader())
                    .getMethods();
            return Arrays.stream(methods)
                    .anyMatch(method -> method.getName().equals(call.get(1))
                            && Type.getMethodDescriptor(method).equals(call.get(2)));
        } catch (ClassNotFoundException absent) {
            return false;
        }
    }

    /** The packages in a manifest header, with their versions. */
    private static Map<String, String> packages(Path bundle, String header) throws IOException {
        try (JarFile jar = new JarFile(bundle.toFile())) {
            String value = jar.getManifest() == null
                    ? null
                    : jar.getManifest().getMainAttributes().getValue(header);
            Map<String, String> versions = new HashMap<>();
            Matcher clause =
                    Pattern.compile("([\\w.]+)((?:[^,\"]++|\"[^\"]*+\")*+)").matcher(value == null ? "" : value);
            while (clause.find()) {
                Matcher version = Pattern.compile(";version=\"?([^\";]+)").matcher(clause.group(2));
                versions.put(clause.group(1), version.find() ? version.group(1) : "0");
            }
            return versions;
        }
    }
}
