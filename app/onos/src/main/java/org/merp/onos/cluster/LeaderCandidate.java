package org.merp.onos.cluster;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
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
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This node's part in ONOS's election. While it leads it runs a {@link LeaderSession}, and keeps that told of the
 * network.
 */
public final class LeaderCandidate implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LeaderCandidate.class);
    private static final String TOPIC = "org.merp/scheduler";
    private static final long TICK_MILLIS = 250;
    private static final long CHECK_MILLIS = 1000;
    private static final long VACANCY_MILLIS = 5000;
    private static final long POLL_MILLIS = 50;

    private final OnosServices onos;
    private final ApplicationId app;
    private final SwitchEchoes echoes;
    private final NodeId local;
    private final WorkerThread worker = new WorkerThread("leader");
    private final Subscriptions subscriptions = new Subscriptions();
    private final AtomicBoolean stale = new AtomicBoolean();
    private volatile AppSettings settings;
    private volatile Optional<NodeId> leader = Optional.empty();
    private volatile Optional<LeaderSession> session = Optional.empty();
    private long termNumber;

    public LeaderCandidate(OnosServices onos, ApplicationId app, SwitchEchoes echoes, AppSettings settings) {
        this.onos = onos;
        this.app = app;
        this.echoes = echoes;
        this.settings = settings;
        local = onos.cluster.getLocalNode().id();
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
            session.ifPresent(LeaderSession::tick);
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

    /** Withdraws from the election. The rules stay, for the next leader. */
    @Override
    public void close() {
        subscriptions.close();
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

    /** Empty unless this node leads. */
    Optional<LeaderSession> session() {
        return session;
    }

    /** Empty unless another node leads. */
    Optional<NodeId> otherLeader() {
        return leader.filter(node -> !node.equals(local));
    }

    /** A node that has been cut off for a while is no longer a candidate, and has to stand again. */
    private void follow() {
        Leadership election = onos.leadership.getLeadership(TOPIC);
        if (election == null || !election.candidates().contains(local)) {
            election = onos.leadership.runForLeadership(TOPIC);
        }
        leader = Optional.ofNullable(election.leaderNodeId());
        boolean leads = local.equals(election.leaderNodeId());
        if (!leads
                || election.leader().term() != termNumber
                || session.filter(LeaderSession::hasFailed).isPresent()) {
            resign();
        }
        if (leads && session.isEmpty()) {
            LOG.info("this node now schedules");
            termNumber = election.leader().term();
            session = Optional.of(new LeaderSession(onos, app, echoes, settings));
            stale.set(true);
        }
        survey();
    }

    private void resign() {
        Optional<LeaderSession> ended = session;
        session = Optional.empty();
        ended.ifPresent(LeaderSession::close);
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
