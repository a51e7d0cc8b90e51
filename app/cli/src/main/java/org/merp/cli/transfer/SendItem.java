package org.merp.cli.transfer;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.merp.experiment.InputException;
import org.merp.text.UserText;
import org.merp.transport.file.FileOffer;

/**
 * One thing that {@code merp send} sends.
 *
 * @param file null for standard input
 */
record SendItem(Path file, FileOffer offer) {
    /** What the JVM leaves of bytes that the locale does not cover. */
    private static final char UNDECODABLE = 0xfffd;

    /**
     * Lists the arguments' files and folders, each folder before what it holds. An argument may be a link.
     *
     * @param name replaces the only argument's; null for their own
     * @param skipped told of each link and special file in a folder
     */
    static List<SendItem> list(List<String> arguments, String name, Consumer<Path> skipped) {
        if (arguments.size() > 1 && (name != null || arguments.contains("-"))) {
            throw new InputException(
                    name != null ? "--name is for one file or folder" : "standard input, '-', is sent alone");
        }
        if (arguments.get(0).equals("-")) {
            return List.of(new SendItem(
                    null, new FileOffer(decoded(name == null ? "stdin" : name), FileOffer.UNKNOWN_SIZE, 0)));
        }
        List<SendItem> items = new ArrayList<>();
        Set<String> tops = new HashSet<>();
        for (String argument : arguments) {
            Path path = UserText.path(Path.of(""), argument);
            String top = name != null
                    ? name
                    : Objects.toString(path.toAbsolutePath().normalize().getFileName(), "root");
            if (!tops.add(top)) {
                throw new InputException("two of the paths would both be stored as " + UserText.quote(top));
            }
            add(path, top, items, special -> {
                if (special.equals(path)) {
                    throw new InputException(UserText.printable(path) + " is not a regular file");
                }
                skipped.accept(special);
            });
        }
        return items;
    }

    boolean isFile() {
        return offer.sizeBytes >= 0;
    }

    private static void add(
            Path path, String stored, List<SendItem> items, Consumer<Path> skipped, LinkOption... links) {
        try {
            BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class, links);
            if (attributes.isDirectory()) {
                items.add(new SendItem(path, new FileOffer(decoded(stored), FileOffer.FOLDER, 0)));
                List<Path> children;
                try (Stream<Path> listing = Files.list(path)) {
                    children = listing.sorted().toList();
                }
                children.forEach(child ->
                        add(child, stored + "/" + child.getFileName(), items, skipped, LinkOption.NOFOLLOW_LINKS));
            } else if (!attributes.isRegularFile()) {
                skipped.accept(path);
            } else if (Files.isReadable(path)) {
                items.add(new SendItem(
                        path,
                        new FileOffer(
                                decoded(stored),
                                attributes.size(),
                                attributes.lastModifiedTime().toMillis())));
            } else {
                throw new AccessDeniedException(path.toString());
            }
        } catch (IOException unusable) {
            throw new InputException(UserText.printable(path) + ": " + FileProblem.reason(unusable), unusable);
        }
    }

    private static String decoded(String name) {
        if (name.indexOf(UNDECODABLE) >= 0) {
            throw new InputException(UserText.quote(name) + " cannot be read in this locale; set LC_ALL=C.UTF-8");
        }
        return name;
    }
}
