# Counts words, and the lengths of those that follow each three-letter start.
my (%count, %next, $last);
while (<>) {
  for (split) {
    $count{$_}++;
    $next{substr $last, 0, 3}{length()}++;
    $last = $_;
  }
}
