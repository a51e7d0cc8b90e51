package org.merp.onos;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.merp.inspect.QueryRefusal;
import org.merp.onos.cluster.ShardElection;
import org.merp.onos.driver.AppDrivers;
import org.merp.onos.driver.AppPipeconfs;
import org.merp.onos.driver.PipeconfBindingCache;
import org.merp.onos.driver.PipeconfHandover;
import org.merp.onos.platform.OnosServices;
import org.merp.onos.rule.RuleSweeper;
import org.merp.onos.settings.AppSettings;
import org.merp.onos.settings.PropertyWatcher;
import org.onosproject.core.ApplicationId;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;

/** The app's component. Its properties are defined in {@code Merp.cfgdef}. */
@Component(immediate = true, service = MerpService.class)
public final class Merp implements MerpService {
    private static final String APP_NAME = "org.merp";
    private static final String UPGRADING = "upgrading";

    @Reference
    OnosServices onos;

    private PropertyWatcher properties;
    private volatile Optional<AppNode> node = Optional.empty();

    @Activate
    synchronized void activate() {
        ApplicationId app = onos.core.registerApplication(APP_NAME);
        onos.properties.registerProperties(Merp.class);
        properties = new PropertyWatcher(onos.properties, Merp.class.getName());
        if (isUpgrading()) {
            onos.properties.setProperty(Merp.class.getName(), UPGRADING, "false");
        }
        PipeconfBindingCache.install(onos.pipeconfs);
        AppDrivers.install(onos);
        AppPipeconfs.register(onos.pipeconfs, AppPipeconfs.v1model());
        node = Optional.of(new AppNode(onos, app, settings()));
        onos.applications.registerDeactivateHook(app, () -> withdraw(app));
    }

    @Modified
    synchronized void modified() {
        node.ifPresent(running -> running.setSettings(settings()));
    }

    /** Also runs when only this node stops, so it leaves the rules to the others. */
    @Deactivate
    synchronized void deactivate() {
        stop();
        AppDrivers.retire(onos);
        PipeconfBindingCache.remove(onos.pipeconfs);
        AppPipeconfs.unregister(onos.pipeconfs, AppPipeconfs.V1MODEL);
        AppPipeconfs.unregister(onos.pipeconfs, AppPipeconfs.TNA);
        onos.properties.unregisterProperties(Merp.class, false);
    }

    @Override
    public CompletableFuture<String> ask(String query) {
        return node.map(running -> running.ask(query))
                .orElseGet(() -> CompletableFuture.completedFuture(
                        new QueryRefusal(QueryRefusal.UNAVAILABLE, "the app is stopping").json()));
    }

    /** The app is being deactivated or uninstalled, on every node. */
    private synchronized void withdraw(ApplicationId app) {
        stop();
        if (isUpgrading()) {
            return;
        }
        try {
            ShardElection.awaitVacancy(onos);
            RuleSweeper.run(onos, app);
            PipeconfHandover.giveBack(onos);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** The next version then takes the rules over, as a new leader does, and traffic never stops. */
    private boolean isUpgrading() {
        return onos.properties.getProperty(Merp.class.getName(), UPGRADING).asBoolean();
    }

    private void stop() {
        Optional<AppNode> stopped = node;
        node = Optional.empty();
        stopped.ifPresent(AppNode::close);
    }

    /** Also registers the Tofino program that they name. */
    private AppSettings settings() {
        AppSettings settings = properties.update();
        settings.tofino()
                .ifPresentOrElse(
                        pipeconf -> AppPipeconfs.keepOrRegister(onos.pipeconfs, pipeconf),
                        () -> AppPipeconfs.unregister(onos.pipeconfs, AppPipeconfs.TNA));
        return settings;
    }
}
