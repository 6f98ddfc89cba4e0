namespace QuerySuite;

public readonly record struct OwnerId(int Value);

[MapsColumn("wallet.funds")]
internal sealed class Pennies() : SqlConverter<decimal, long>(amount => (long)(amount * 100), pennies => pennies / 100m);

[MapsColumn("wallet.fee")]
internal sealed class Mills() : SqlConverter<decimal, long>(amount => (long)Math.Round(amount * 1000), mills => mills / 1000m);

[MapsColumn("wallet.active")]
internal sealed class YesNo() : SqlConverter<bool, string>(flag => flag ? "Y" : "N", letter => letter == "Y");

[MapsColumn("wallet.born")]
internal sealed class YearsSince1900() : SqlConverter<int, int>(year => year - 1900, years => years + 1900);

[MapsColumn("wallet.debt")]
internal sealed class Negated() : SqlConverter<int, int>(debt => -debt, balance => -balance);

[MapsColumn("wallet.secret")]
internal sealed class Reversed() : SqlConverter<string, string>(text => new([.. text.Reverse()]), text => new([.. text.Reverse()]));

[MapsColumn("wallet.seen")]
internal sealed class UnixSeconds()
    : SqlConverter<DateTimeOffset, long>(time => time.ToUnixTimeSeconds(), DateTimeOffset.FromUnixTimeSeconds);

[MapsColumn("wallet.owner")]
internal sealed class OwnerIds() : SqlConverter<OwnerId, int>(id => id.Value + 100, value => new(value - 100));
