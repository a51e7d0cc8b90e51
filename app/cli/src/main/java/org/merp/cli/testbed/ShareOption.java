package org.merp.cli.testbed;

import org.merp.experiment.InputException;
import org.merp.testbed.OtherShare;
import picocli.CommandLine.Option;

/** The {@code --other-share} option. */
public final class ShareOption {
    @Option(
            names = "--other-share",
            paramLabel = "SHARE",
            description = "The part of each link that is kept for traffic other than MERP's, from 0.01 to 0.99"
                    + " (default: 0.5). Either side alone has the whole link.")
    private String share;

    public OtherShare share() {
        try {
            return share == null ? OtherShare.HALF : OtherShare.parse(share);
        } catch (InputException refused) {
            throw new InputException("--other-share: " + refused.getMessage(), refused);
        }
    }
}
