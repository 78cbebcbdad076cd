# ExifTool polls its closed input for ever, so after a kill -9 of the server it would never end.
package ExitAtEndOfInput;

*CORE::GLOBAL::sysread = sub (*\$$;$) {
    my ($handle, $buffer, $length, $offset) = @_;
    $handle = caller() . "::$handle" unless ref $handle or $handle =~ /::/;
    my $count = CORE::sysread($handle, $$buffer, $length, $offset // 0);
    exit if defined $count and $count == 0 and $handle eq 'main::STAYOPEN';
    return $count;
};

1;
