package org.merp.testbed;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.merp.dataplane.SwitchKind;

/**
 * The kind of switch that {@code --switch auto} stands for on this machine.
 *
 * @param reason one line for the user
 */
public record SwitchChoice(SwitchKind kind, String reason) {
    /** The first kind that can run here, or else the last. */
    public static SwitchChoice automatic() {
        SwitchKind chosen = null;
        List<String> passedOver = new ArrayList<>();
        for (Iterator<SwitchKind> kinds = SwitchKind.inSoftware().iterator(); chosen == null; ) {
            SwitchKind kind = kinds.next();
            Optional<String> problem = kinds.hasNext() ? MachineRequirements.switchProblem(kind) : Optional.empty();
            problem.ifPresent(need -> passedOver.add(kind.title + " needs " + need));
            chosen = problem.isEmpty() ? kind : null;
        }
        String why = passedOver.isEmpty() ? chosen.program + " is on the PATH" : String.join(", and ", passedOver);
        return new SwitchChoice(chosen, "using --switch " + chosen.key + ", since " + why);
    }
}
