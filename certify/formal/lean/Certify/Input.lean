/-! Reads what `encoding.py` writes: numbers of four bytes, low byte first. -/
namespace Certify

/-- The bytes, and the position of the next one. -/
abbrev Reader := ReaderT ByteArray (EStateM String Nat)

class Input (α : Type) where
  read : Reader α

def input {α : Type} [Input α] : Reader α := Input.read

def readFourBytes : Reader Nat := do
  let bytes ← read
  let start ← getModify (· + 4)
  if bytes.size < start + 4 then throw "the input ends too soon"
  let byte (index : Nat) := bytes[start + index]!.toNat
  return byte 0 + 0x100 * byte 1 + 0x10000 * byte 2 + 0x1000000 * byte 3

/-- A number that does not fit is a marker, a count of low bits, its low part and its high part. -/
def readNumber : (depth : Nat) → Reader Nat
  | 0 => throw "a number is too long"
  | depth + 1 => do
    let number ← readFourBytes
    if number < 0xffffffff then return number
    let lowBits ← readFourBytes
    let low ← readNumber depth
    let high ← readNumber depth
    return low + high <<< lowBits

instance : Input Nat := ⟨readNumber 32⟩

instance : Input Bool := ⟨(· != 0) <$> readFourBytes⟩

instance {α β : Type} [Input α] [Input β] : Input (α × β) := ⟨Prod.mk <$> input <*> input⟩

instance {α : Type} [Input α] : Input (Option α) where
  read := do if (← input : Bool) then some <$> input else pure none

/-- A list is its length and then its items. -/
instance {α : Type} [Input α] : Input (List α) where
  read := do
    let mut items := #[]
    for _ in [0:← readFourBytes] do
      items := items.push (← input)
    return items.toList

/-- A list at the end of the input, which may be left out if it is empty. -/
def readLastList {α : Type} [Input α] : Reader (List α) := do
  if (← read).size < (← get) + 4 then return [] else input

end Certify
