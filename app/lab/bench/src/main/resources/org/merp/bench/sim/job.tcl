# Runs a job file in ns-2, and prints "finished FLOWS PACKETS". Nothing is traced.

# By default every packet carries, and clears, the headers of all the protocols that ns-2 knows.
remove-all-packet-headers
add-packet-header Flags IP TCP
set ns [new Simulator]
set flows {}
set finished 0

proc version {number} {
    if {$number != 1} {
        error "the job file has version $number"
    }
}

proc network {rateBps delayNanos buffer window floorNanos} {
    set ::rate $rateBps
    set ::delay [expr {$delayNanos / 1e9}]
    set floor [expr {$floorNanos / 1e9}]
    foreach {name value} [list packetSize_ 1460 window_ $window windowInit_ 10 minrto_ $floor rtxcur_init_ $floor \
            tcpTick_ 0.000001] {
        Agent/TCP set $name $value
    }
    # The limit counts the packet that is arriving.
    Queue set limit_ [expr {$buffer + 1}]
}

proc node {name} {
    if {![info exists ::nodes($name)]} {
        set ::nodes($name) [$::ns node]
    }
    return $::nodes($name)
}

proc cable {a b} {
    $::ns duplex-link [node $a] [node $b] $::rate $::delay DropTail
}

proc flow {startNanos packets args} {
    set tcp [new Agent/TCP/Newreno]
    set sink [new Agent/TCPSink]
    $::ns attach-agent [node [lindex $args 0]] $tcp
    $::ns attach-agent [node [lindex $args end]] $sink
    $::ns connect $tcp $sink
    lappend ::flows [list [expr {$startNanos / 1e9}] $tcp $packets]
}

# One start is queued at a time, which keeps the calendar small.
proc start {index} {
    if {$index < [llength $::flows]} {
        lassign [lindex $::flows $index] time tcp packets
        $::ns at $time "$tcp advanceby $packets; start [incr index]"
    }
}

Agent/TCP/Newreno instproc done {} {
    if {[incr ::finished] == [llength $::flows]} {
        $::ns halt
    }
}

source [lindex $argv 0]
start 0
$ns run

set sent 0
foreach flow $flows {
    set tcp [lindex $flow 1]
    incr sent [expr {[$tcp set ndatapack_] + [$tcp set nackpack_]}]
}
puts "finished $finished $sent"
