package org.merp.onos.cluster;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.merp.control.loop.ShardCluster;
import org.merp.onos.link.SwitchEchoes;
import org.merp.onos.platform.OnosServices;
import org.merp.onos.platform.Subscriptions;
import org.merp.onos.platform.WorkerThread;
import org.merp.onos.settings.AppSettings;
import org.onosproject.cluster.Leadership;
import org.onosproject.cluster.NodeId;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.device.DeviceEvent;
import org.onosproject.store.cluster.messaging.MessageSubject;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This node's part in ONOS's election, whose candidates are the shards that are live. It runs a {@link ShardSession},
 * and keeps that told of them and of the network. The leader only seats the candidates and forwards unrouted packets.
 */
public final class ShardElection implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ShardElection.class);
    private static final String TOPIC = "org.merp/scheduler";
    private static final MessageSubject ROSTER = Subscriptions.subject("roster");
    private static final long TICK_MILLIS = 250;
    private static final long CHECK_MILLIS = 1000;
    private static final long VACANCY_MILLIS = 5000;
    private static final long POLL_MILLIS = 50;

    /** Who leads and who sits where, at one moment. */
    static final class Seating {
        final Optional<NodeId> leader;
        final List<NodeId> seats;

        /** The seated nodes that are candidates. */
        final List<NodeId> live;

        Seating(Optional<NodeId> leader, ShardRoster roster, List<NodeId> candidates) {
            this.leader = leader;
            seats = roster.seats;
            live = seats.stream().filter(candidates::contains).collect(Collectors.toList());
        }
    }

    private final OnosServices onos;
    private final ShardPost post;
    private final ApplicationId app;
    private final SwitchEchoes echoes;
    private final NodeId local;
    private final WorkerThread worker = new WorkerThread("leader");
    private final Subscriptions subscriptions = new Subscriptions();
    private final AtomicBoolean stale = new AtomicBoolean();
    private volatile AppSettings settings;
    private volatile Seating seating = new Seating(Optional.empty(), ShardRoster.EMPTY, List.of());
    private volatile Optional<ShardSession> session = Optional.empty();
    private ShardRoster roster = ShardRoster.EMPTY;

    public ShardElection(OnosServices onos, ApplicationId app, SwitchEchoes echoes, AppSettings settings) {
        this.onos = onos;
        this.app = app;
        this.echoes = echoes;
        this.settings = settings;
        local = onos.cluster.getLocalNode().id();
        post = new ShardPost(onos, () -> seating.seats, () -> session);
        subscriptions.receive(
                onos,
                ROSTER,
                message -> worker.execute(() -> seating.leader
                        .flatMap(leader -> ShardRoster.read(message, leader))
                        .filter(heard -> !heard.seats.equals(roster.seats))
                        .ifPresent(heard -> {
                            roster = heard;
                            follow();
                        })));
        subscriptions.listen(onos.leadership, event -> {
            if (event.subject().topic().equals(TOPIC)) {
                worker.execute(this::follow);
            }
        });
        subscriptions.listen(onos.devices, event -> {
            if (event.type() == DeviceEvent.Type.DEVICE_AVAILABILITY_CHANGED) {
                audit(event.subject().id());
            }
            if (event.type() == DeviceEvent.Type.PORT_STATS_UPDATED) {
                session.ifPresent(current -> current.counted(event.subject().id()));
            } else {
                surveySoon();
            }
        });
        subscriptions.listen(onos.links, event -> surveySoon());
        subscriptions.listen(onos.hosts, event -> surveySoon());
        subscriptions.listen(onos.configuration, event -> surveySoon());
        subscriptions.listen(onos.mastership, event -> audit(event.subject()));
        worker.repeat(TICK_MILLIS, () -> {
            follow();
            session.ifPresent(ShardSession::tick);
        });
        worker.repeat(
                CHECK_MILLIS,
                () -> session.ifPresent(current -> {
                    if (current.isOutdated()) {
                        surveySoon();
                    }
                    current.check(this.settings);
                }));
    }

    public void setSettings(AppSettings latest) {
        settings = latest;
        surveySoon();
    }

    /** Withdraws from the election. The rules stay, for the nodes that take over. */
    @Override
    public void close() {
        subscriptions.close();
        post.close();
        worker.close();
        resign();
        onos.leadership.withdraw(TOPIC);
    }

    /** Waits a while for every node to have withdrawn, after which none writes a rule. */
    public static void awaitVacancy(OnosServices onos) throws InterruptedException {
        for (long waited = 0;
                waited < VACANCY_MILLIS && !onos.leadership.getCandidates(TOPIC).isEmpty();
                waited += POLL_MILLIS) {
            Thread.sleep(POLL_MILLIS);
        }
    }

    /** Empty only for a moment, at the start or after a failure. */
    Optional<ShardSession> session() {
        return session;
    }

    Seating seating() {
        return seating;
    }

    /**
     * A node stands only once it knows the network, since it gets its share at once. One that has been cut off for a
     * while is no longer a candidate, and has to stand again.
     */
    private void follow() {
        boolean fresh = session.filter(current -> !current.hasFailed()).isEmpty();
        if (fresh) {
            resign();
            session = Optional.of(new ShardSession(onos, app, echoes, settings));
            seating = new Seating(Optional.empty(), ShardRoster.EMPTY, List.of());
            stale.set(true);
        }
        Leadership election = onos.leadership.getLeadership(TOPIC);
        if (fresh || election == null || !election.candidates().contains(local)) {
            survey();
            session.ifPresent(ShardSession::catchUp);
            election = onos.leadership.runForLeadership(TOPIC);
        }
        if (local.equals(election.leaderNodeId())) {
            roster = roster.seating(election.candidates());
            onos.messages.broadcast(roster, ROSTER, seats -> seats.bytes(local));
        }
        Seating before = seating;
        seating = new Seating(Optional.ofNullable(election.leaderNodeId()), roster, election.candidates());
        if (!seating.seats.equals(before.seats) || !seating.live.equals(before.live)) {
            LOG.info("the nodes {} now schedule", seating.live);
            List<NodeId> seats = seating.seats;
            ShardCluster cluster = new ShardCluster(
                    roster.membership(local, election.candidates()),
                    seats.contains(local)
                            ? seats.stream().map(NodeId::toString).collect(Collectors.toList())
                            : List.of(),
                    (shard, message) -> post.send(seats.get(shard), message));
            session.ifPresent(current -> current.setCluster(cluster));
        }
        survey();
    }

    private void resign() {
        Optional<ShardSession> ended = session;
        session = Optional.empty();
        ended.ifPresent(ShardSession::close);
    }

    private void audit(DeviceId device) {
        session.ifPresent(current -> current.audit(device));
    }

    private void surveySoon() {
        if (!stale.getAndSet(true)) {
            worker.execute(this::survey);
        }
    }

    private void survey() {
        if (!stale.getAndSet(false)) {
            return;
        }
        try {
            session.ifPresent(current -> current.survey(settings));
        } catch (RuntimeException storeFailed) {
            stale.set(true);
            throw storeFailed;
        }
    }
}
