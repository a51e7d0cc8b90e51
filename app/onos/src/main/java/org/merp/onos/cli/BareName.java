package org.merp.onos.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.karaf.shell.api.console.Candidate;
import org.apache.karaf.shell.api.console.Command;
import org.apache.karaf.shell.api.console.CommandLine;
import org.apache.karaf.shell.api.console.Completer;
import org.apache.karaf.shell.api.console.Function;
import org.apache.karaf.shell.api.console.Parser;
import org.apache.karaf.shell.api.console.Registry;
import org.apache.karaf.shell.api.console.Session;
import org.apache.karaf.shell.support.CommandException;

/**
 * A name without a scope, which stands for the command that it would if MERP were not installed. It stands for MERP's
 * only in the subshell {@code merp}, or if no other has the name.
 */
final class BareName implements Command, Completer {
    private final String name;
    private final Registry registry;

    BareName(String name, Registry registry) {
        this.name = name;
        this.registry = registry;
    }

    @Override
    public String getScope() {
        return Session.SCOPE_GLOBAL;
    }

    @Override
    public String getName() {
        return name;
    }

    @Override
    public String getDescription() {
        return meaning(Session.SCOPE_GLOBAL).map(Command::getDescription).orElse("");
    }

    @Override
    public Completer getCompleter(boolean scoped) {
        return this;
    }

    @Override
    public Parser getParser() {
        return null;
    }

    @Override
    public Object execute(Session session, List<Object> arguments) throws Exception {
        Command command = meaning(session).orElseThrow(() -> new CommandException("Command not found: " + name));
        // The session's own form of a command checks the user's roles.
        Object guarded = session.get(command.getScope() + ":" + name);
        return (guarded instanceof Function ? (Function) guarded : command).execute(session, arguments);
    }

    @Override
    public int complete(Session session, CommandLine line, List<String> words) {
        List<Candidate> candidates = new ArrayList<>();
        completeCandidates(session, line, candidates);
        candidates.forEach(candidate -> words.add(candidate.value()));
        return candidates.isEmpty() ? -1 : line.getBufferPosition() - line.getArgumentPosition();
    }

    /** A command that was registered before this one completes the bare name itself. A later one must be asked. */
    @Override
    public void completeCandidates(Session session, CommandLine line, List<Candidate> candidates) {
        if (line.getCursorArgumentIndex() > 0
                && line.getArguments()[0].equals(name)
                && session.resolveCommand(name).equals(Session.SCOPE_GLOBAL + ":" + name)) {
            meaning(session)
                    .ifPresent(command -> Optional.ofNullable(command.getCompleter(false))
                            .ifPresent(completer ->
                                    completer.completeCandidates(session, new ScopedLine(command, line), candidates)));
        }
    }

    private Optional<Command> meaning(Session session) {
        return meaning(String.valueOf(session.get(Session.SCOPE)));
    }

    /** Takes the scopes that a session searches, with colons between them. */
    private Optional<Command> meaning(String searched) {
        List<Command> named = registry.getCommands().stream()
                .filter(command ->
                        command.getName().equals(name) && !command.getScope().equals(Session.SCOPE_GLOBAL))
                .collect(Collectors.toList());
        for (String scope : searched.split(":", -1)) {
            for (Command command : named) {
                if (scope.equals(Session.SCOPE_GLOBAL)
                        ? !command.getScope().equals(BareNames.SCOPE)
                        : command.getScope().equals(scope)) {
                    return Optional.of(command);
                }
            }
        }
        return named.stream().findFirst();
    }

    /** A line as if its command had been typed with its scope. */
    private static final class ScopedLine implements CommandLine {
        private final String prefix;
        private final CommandLine typed;

        ScopedLine(Command command, CommandLine typed) {
            prefix = command.getScope() + ":";
            this.typed = typed;
        }

        @Override
        public int getCursorArgumentIndex() {
            return typed.getCursorArgumentIndex();
        }

        @Override
        public String getCursorArgument() {
            return typed.getCursorArgument();
        }

        @Override
        public int getArgumentPosition() {
            return typed.getArgumentPosition();
        }

        @Override
        public String[] getArguments() {
            String[] arguments = typed.getArguments().clone();
            arguments[0] = prefix + arguments[0];
            return arguments;
        }

        @Override
        public int getBufferPosition() {
            return typed.getBufferPosition();
        }

        @Override
        public String getBuffer() {
            return typed.getBuffer();
        }
    }
}
