package org.merp.standalone.api;

import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.merp.api.v1.ControllerServiceGrpc;
import org.merp.api.v1.Counters;
import org.merp.api.v1.GetCountersRequest;
import org.merp.api.v1.GetSettingsRequest;
import org.merp.api.v1.InspectRequest;
import org.merp.api.v1.InspectResponse;
import org.merp.api.v1.ListFlowsRequest;
import org.merp.api.v1.ListFlowsResponse;
import org.merp.api.v1.ListHostsRequest;
import org.merp.api.v1.ListHostsResponse;
import org.merp.api.v1.ListLinksRequest;
import org.merp.api.v1.ListLinksResponse;
import org.merp.api.v1.Settings;
import org.merp.api.v1.WatchFlowsRequest;
import org.merp.control.loop.ControlLoop;
import org.merp.control.loop.ControlPlane;
import org.merp.inspect.Inspector;

/** The API's calls. Each reads or changes the controller on the control loop's thread, and answers on another. */
final class ControllerService extends ControllerServiceGrpc.ControllerServiceImplBase {
    private static final int DEFAULT_WATCH_MILLIS = 500;
    private static final int MIN_WATCH_MILLIS = 10;
    private static final int MAX_WATCH_MILLIS = 3_600_000;

    private final LoopQueryTarget queries;
    private final ControlLoop loop;
    private final ScheduledExecutorService thread;

    /** @param thread the single thread that also runs the calls */
    ControllerService(LoopQueryTarget queries, ScheduledExecutorService thread) {
        this.queries = queries;
        loop = queries.loop();
        this.thread = thread;
    }

    @Override
    public void listFlows(ListFlowsRequest request, StreamObserver<ListFlowsResponse> out) {
        answer(out, this::flows);
    }

    @Override
    public void watchFlows(WatchFlowsRequest request, StreamObserver<ListFlowsResponse> observer) {
        int millis = request.getIntervalMillis() == 0 ? DEFAULT_WATCH_MILLIS : request.getIntervalMillis();
        if (millis < MIN_WATCH_MILLIS || millis > MAX_WATCH_MILLIS) {
            refuse(observer, "interval_millis must be from " + MIN_WATCH_MILLIS + " to " + MAX_WATCH_MILLIS);
            return;
        }
        ServerCallStreamObserver<ListFlowsResponse> out = (ServerCallStreamObserver<ListFlowsResponse>) observer;
        AtomicReference<ListFlowsResponse> sent = new AtomicReference<>();
        Runnable send = () -> {
            if (sent.get() == null || out.isReady()) {
                ListFlowsResponse flows = flows();
                if (!flows.equals(sent.getAndSet(flows))) {
                    out.onNext(flows);
                }
            }
        };
        Future<?> watch = thread.scheduleWithFixedDelay(send, 0, millis, TimeUnit.MILLISECONDS);
        out.setOnCancelHandler(() -> watch.cancel(false));
    }

    @Override
    public void listLinks(ListLinksRequest request, StreamObserver<ListLinksResponse> out) {
        answer(out, () -> loop.call(StateMessages::links));
    }

    @Override
    public void listHosts(ListHostsRequest request, StreamObserver<ListHostsResponse> out) {
        answer(out, () -> loop.call(controller -> StateMessages.hosts(controller, queries.hostNames())));
    }

    @Override
    public void getCounters(GetCountersRequest request, StreamObserver<Counters> out) {
        answer(
                out,
                () -> loop.call(
                        controller -> StateMessages.counters(controller, queries.subject(controller).scheduler)));
    }

    @Override
    public void getSettings(GetSettingsRequest request, StreamObserver<Settings> out) {
        answer(out, () -> SettingsMessage.of(loop.call(ControlPlane::settings)));
    }

    @Override
    public void updateSettings(Settings changes, StreamObserver<Settings> out) {
        answer(
                out,
                () -> loop.call(controller -> {
                    controller.setSettings(SettingsMessage.apply(changes, controller.settings()));
                    return SettingsMessage.of(controller.settings());
                }));
    }

    @Override
    public void inspect(InspectRequest request, StreamObserver<InspectResponse> out) {
        answer(
                out,
                () -> InspectResponse.newBuilder()
                        .setJson(loop.call(controller ->
                                        Inspector.capture(request.getQuery(), queries.subject(controller)))
                                .get())
                        .build());
    }

    private ListFlowsResponse flows() {
        return StateMessages.flows(loop.call(ControlPlane::flows));
    }

    private static <T> void answer(StreamObserver<T> out, Supplier<T> response) {
        try {
            out.onNext(response.get());
            out.onCompleted();
        } catch (IllegalArgumentException invalid) {
            refuse(out, invalid.getMessage());
        }
    }

    private static void refuse(StreamObserver<?> out, String reason) {
        out.onError(Status.INVALID_ARGUMENT.withDescription(reason).asException());
    }
}
