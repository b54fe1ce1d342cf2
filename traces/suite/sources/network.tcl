# TCP flows between pairs of hosts, across one bottleneck with a long queue.
set flows [lindex $argv 0]
Agent/TCP set window_ 200
set ns [new Simulator]
set random [new RNG]
$random seed 1
set left [$ns node]
set right [$ns node]
$ns duplex-link $left $right 400Mb 40ms DropTail
$ns queue-limit $left $right 3000
for {set flow 0} {$flow < $flows} {incr flow} {
  set sender [$ns node]
  set receiver [$ns node]
  $ns duplex-link $sender $left 20Mb [$random uniform 0.001 0.04] DropTail
  $ns duplex-link $right $receiver 20Mb [$random uniform 0.001 0.04] DropTail
  set connection [$ns create-connection TCP/Newreno $sender TCPSink $receiver $flow]
  $ns at [$random uniform 0 0.2] "[$connection attach-app FTP] start"
}
$ns at 1000 exit
$ns run
