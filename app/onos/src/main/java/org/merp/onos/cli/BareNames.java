package org.merp.onos.cli;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.karaf.shell.api.console.Command;
import org.apache.karaf.shell.api.console.Registry;
import org.apache.karaf.shell.api.console.SessionFactory;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/**
 * Keeps MERP's commands from taking others' names. For a bare name such as {@code flows}, Karaf runs whichever scope's
 * command comes first in a hash table, unless there is a global one. So each of our names gets a {@link BareName}.
 */
@Component(immediate = true)
public final class BareNames {
    static final String SCOPE = "merp";

    static final List<String> NAMES = Stream.of(
                    FlowsShellCommand.class,
                    FlowShellCommand.class,
                    LinksShellCommand.class,
                    PathsShellCommand.class,
                    StatsShellCommand.class,
                    EventsShellCommand.class,
                    CheckShellCommand.class)
            .map(action -> action.getAnnotation(org.apache.karaf.shell.api.action.Command.class)
                    .name())
            .collect(Collectors.toUnmodifiableList());

    @Reference
    SessionFactory shell;

    private List<Command> registered = List.of();

    @Activate
    void activate() {
        Registry registry = shell.getRegistry();
        registered = NAMES.stream().map(name -> new BareName(name, registry)).collect(Collectors.toList());
        registered.forEach(registry::register);
        // Completion goes by the order of registration, in which ours must not come first either.
        for (String name : NAMES) {
            Command ours = registry.getCommand(SCOPE, name);
            if (ours != null) {
                registry.unregister(ours);
                registry.register(ours);
            }
        }
    }

    @Deactivate
    void deactivate() {
        registered.forEach(shell.getRegistry()::unregister);
    }
}
