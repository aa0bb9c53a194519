# ring.pl PAIRS ACTIVE WARMUP HOPS: the ring on Perl's EV.
use strict;
use warnings;
use EV;
use Socket;
use Time::HiRes qw(clock_gettime CLOCK_PROCESS_CPUTIME_ID);

my ($pairs, $active, $warmup, $measured) = @ARGV;
my (@readers, @writers, @watchers, $began, $byte);
my ($hops, $last) = (0, $warmup + $measured);

for my $i (0 .. $pairs - 1) {
  socketpair $readers[$i], $writers[$i], AF_UNIX, SOCK_STREAM, 0 or die "socketpair: $!";
}
for my $i (0 .. $pairs - 1) {
  my ($from, $to) = ($readers[$i], $writers[($i + 1) % $pairs]);
  push @watchers, EV::io $from, EV::READ, sub {
    sysread $from, $byte, 1 and syswrite $to, $byte or die "hop: $!";
    $began = clock_gettime CLOCK_PROCESS_CPUTIME_ID if ++$hops == $warmup;
    return if $hops != $last;
    printf qq({"cpu": %f}\n), (clock_gettime(CLOCK_PROCESS_CPUTIME_ID) - $began) * 1e6 / $measured;
    EV::break;
  };
}
syswrite $writers[$_ * int($pairs / $active)], 'x' for 0 .. $active - 1;
EV::run;
