import Certify.Rules.Search.Choice

/-!
The choices that erasure makes: which rows to add to the signatures, and which bits to look at first. No choice can make
it unsound, so nothing is proved here.
-/
namespace Certify.Search

/-- Each row has its mark, plus 4 for each erased column that is not peeled yet. -/
abbrev Loads := ByteArray

def Loads.add (loads : Loads) (rows : @& Numbers) (amount : UInt8) : Loads := rows.fold (change (· + amount)) loads

/-- One more than an even row with a single erased column, or 0. -/
def Loads.pivot (loads : @& Loads) (rows : @& Numbers) : UInt32 :=
  rows.fold (start := 0) fun (last : UInt32) row =>
    last ^^^ ((last ^^^ (row.toUInt32 + 1)) &&& -(loads.get! row == 4).toUInt32)

structure Peeling where
  loads : Loads
  stuck : Array Nat
  /-- Each is a column in the high half and its pivot in the low half. No later column is in that row. -/
  steps : Array Nat

def peelOnce (t : @& Tables) (waiting : @& Array Nat) (loads : Loads) (stuck steps : Array Nat) : Nat → Peeling
  | 0 => ⟨loads, stuck, steps⟩
  | place + 1 =>
    let column := waiting[place]!
    let pivot := loads.pivot (t.through column)
    if pivot == 0 then peelOnce t waiting loads (stuck.push column) steps place
    else
      let step := column.toUInt64 <<< 32 ||| (pivot - 1).toUInt64
      peelOnce t waiting (loads.add (t.through column) (-4)) stuck (steps.push step.toNat) place

/--
Gives erased columns a pivot each, as the decoder of an erasure code does. Where none is left to peel, one is put aside,
which often frees the others. Those put aside end as `stuck`, and so does all of a knot of more than `largestKnot`.
-/
def peel (t : @& Tables) (largestKnot : Nat) (aside : Array Nat) : Peeling → (fuel : Nat) → Peeling
  | peeling, 0 => peeling
  | ⟨loads, waiting, steps⟩, fuel + 1 =>
    let ⟨loads, stuck, steps⟩ := peelOnce t waiting loads (.emptyWithCapacity waiting.size) steps waiting.size
    let isKnot := stuck.size == waiting.size
    if stuck.isEmpty || isKnot && largestKnot < stuck.size then ⟨loads, aside ++ stuck, steps⟩
    else if isKnot then
      let column := stuck.back!
      peel t largestKnot (aside.push column) ⟨loads.add (t.through column) (-4), stuck.pop, steps⟩ fuel
    else peel t largestKnot aside ⟨loads, stuck, steps⟩ fuel

/-!
Some bits of a signature start as one odd row each, and are called light: few columns have them. They lie ten apart,
in lanes, so that one addition counts a whole lane. The other bits are random sums.
-/

def lanes : Nat := 3
def lightCount : Nat := 6 * lanes
def lane : UInt64 := 0x0004010040100401
def lightPlace (index : Nat) : Nat := index % lanes + 10 * (index / lanes)
/-- Not inlined, as compiled code would parse so large a literal at each use. -/
@[noinline] def lightMask : Nat := lane.toNat * (2 ^ lanes - 1)
def lightBits : Array Nat := (Array.range lightCount).map (2 ^ lightPlace ·)

/-- Small enough for Lean to keep unboxed. -/
def randomBits (seed : Nat) : Nat :=
  let mix (number : UInt64) := (number ^^^ number >>> 31) * 0x9e3779b97f4a7c15
  ((mix (mix (mix (seed.toUInt64 + 1))) >>> 2) &&& ~~~lightMask.toUInt64).toNat

/-- For each light bit, an odd row with few erased columns. -/
def lightRows (odd : @& OddRows) (loads : @& Loads) : Array Nat :=
  odd.length.fold (init := .emptyWithCapacity lightCount) fun place _ rows =>
    let row := (odd.read (place.toUSize + 1)).toNat
    let slot := place % lightCount
    if place < lightCount then rows.push row
    else if loads.get! row < loads.get! rows[slot]! then rows.set! slot row else rows

/-- How many free columns have each light bit, lane by lane. -/
def countLanes (signatures : @& Signatures) (columns : @& ByteArray) (first second third : UInt64) : Nat → Array UInt64
  | 0 => #[first, second, third]
  | column + 1 =>
    let bits := (signatures.of column).toUInt64 &&& -(columns.get! column >>> 1 &&& 1).toUInt64
    countLanes signatures columns (first + (bits &&& lane)) (second + (bits >>> 1 &&& lane))
      (third + (bits >>> 2 &&& lane)) column

/-- The light bits, with those first that the fewest free columns have. -/
def lightestFirst (signatures : @& Signatures) (columns : @& ByteArray) : Array Nat :=
  let counts := countLanes signatures columns 0 0 0 signatures.size
  let keys := (Array.range lightCount).map fun index =>
    (counts[index % lanes]! >>> (10 * (index / lanes)).toUInt64 &&& 1023).toNat * lightCount + index
  (keys.insertionSort (· < ·)).map fun key => lightBits[key % lightCount]!

/-- The bit that elimination spends on a signature: a random one, if it has any. -/
def bitToSpend (signature : Nat) : Nat :=
  let random := signature - (signature &&& lightMask)
  (if random == 0 then signature else random).log2

end Certify.Search
