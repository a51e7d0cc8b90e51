# NewReno flows from several hosts into one, through a drop-tail switch. Prints each flow's completion time.
# Arguments: link delay (s), buffer (packets), receive window (packets), least RTO (s), then a file of
# "sender packets start_s" lines.
lassign $argv delay buffer window floor trace
set ns [new Simulator]

foreach {name value} [list packetSize_ 1460 window_ $window windowInit_ 10 minrto_ $floor rtxcur_init_ $floor \
        tcpTick_ 0.000001 timestamps_ true ts_option_size_ 0] {
    Agent/TCP set $name $value
}
# The limit counts the packet that is arriving.
Queue set limit_ [expr {$buffer + 1}]

set switch [$ns node]
set receiver [$ns node]
$ns duplex-link $switch $receiver 1Gb $delay DropTail

# The sender is done one acknowledgement's journey after the receiver.
Agent/TCP/Newreno instproc done {} {
    global ns started delay
    puts [expr {[$ns now] - $started($self) - 2 * $delay}]
    unset started($self)
    if {[array size started] == 0} {
        exit
    }
}

foreach {sender packets start} [read [open $trace]] {
    if {![info exists hosts($sender)]} {
        set hosts($sender) [$ns node]
        $ns duplex-link $hosts($sender) $switch 1Gb $delay DropTail
    }
    set tcp [new Agent/TCP/Newreno]
    set sink [new Agent/TCPSink]
    $ns attach-agent $hosts($sender) $tcp
    $ns attach-agent $receiver $sink
    $ns connect $tcp $sink
    set started($tcp) $start
    $ns at $start "$tcp advanceby $packets"
}
$ns run
