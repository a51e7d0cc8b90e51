package org.merp.sim.dcpim;

import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * A request or a grant of channels for the next epoch.
 *
 * @param missing the packets that its flow lacks
 * @param prompt how many of the channels are idle now, and so can be used at once
 */
record MatchOffer(DcpimFlow flow, long round, int missing, int channels, int prompt) {
    /** Hands channels out to one round's offers, and forgets all of them. */
    static void serve(
            List<MatchOffer> offers,
            long round,
            ChannelCount taken,
            SplittableRandom random,
            Consumer<MatchOffer> answer) {
        offers.removeIf(offer -> offer.round != round);
        if (Dcpim.isFirst(round)) {
            offers.sort(Comparator.comparingInt(MatchOffer::missing));
        }
        int free = Dcpim.CHANNELS - taken.next;
        int idle = Dcpim.CHANNELS - taken.present;
        while (free > 0 && !offers.isEmpty()) {
            MatchOffer offer = offers.remove(Dcpim.isFirst(round) ? 0 : random.nextInt(offers.size()));
            int channels = Math.min(free, offer.channels);
            int prompt = Math.max(0, Math.min(channels, Math.min(idle, offer.prompt)));
            free -= channels;
            idle -= prompt;
            answer.accept(new MatchOffer(offer.flow, round, offer.missing, channels, prompt));
        }
        offers.clear();
    }
}
