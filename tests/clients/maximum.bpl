procedure PositionOfMaximum(a: [int]int, length: int) returns (best: int)
  requires length > 0;
  ensures 0 <= best && best < length;
  ensures (forall i: int :: 0 <= i && i < length ==> a[i] <= a[best]);
{
  var next: int;
  best, next := 0, 1;
  while (next < length)
    invariant 0 <= best && best < next && next <= length;
    invariant (forall i: int :: 0 <= i && i < next ==> a[i] <= a[best]);
  {
    if (a[next] > a[best]) { best := next; }
    next := next + 1;
  }
}

procedure Clamp(x: int) returns (y: int)
  requires 0 <= x && x <= 101;
{
  if (x > 101) { y := 100; } else { y := x; }
  assert y >= 0;
  assert y <= 100;
}
