method PositionOfMaximum(a: array<int>) returns (best: int)
  requires a.Length > 0
  ensures 0 <= best < a.Length
  ensures forall i :: 0 <= i < a.Length ==> a[i] <= a[best]
{
  var next := 1;
  best := 0;
  while next < a.Length
    invariant 0 <= best < next <= a.Length
    invariant forall i :: 0 <= i < next ==> a[i] <= a[best]
  {
    if a[next] > a[best] { best := next; }
    next := next + 1;
  }
}

method Clamp(x: int) returns (y: int)
  requires 0 <= x <= 101
{
  if x > 101 { y := 100; } else { y := x; }
  assert y >= 0;
  assert y <= 100;
}
