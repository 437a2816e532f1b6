import Certify.Columns
import Certify.Linear.Basic

/-! Writes the claims out again, so that a reader can see which were accepted without trusting how they got here. -/
namespace Certify.Statement
open Spec

/-! ## Weights are counted on the lists, and are those of the specification -/

def largest (numbers : List Nat) : Nat := numbers.foldl max 0

/-- Each qubit is counted at its X place if the Pauli has that, and otherwise at its Z place. -/
def qubitsOf (n : Nat) (pauli : List Nat) : List Nat :=
  let bits := bitsOf pauli
  (pauli.filter fun place => place < n || !bits.testBit (place - n)).map fun place =>
    if place < n then place else place - n

def heaviestRow (rows : Rows) : Nat := largest (rows.map List.length)
def heaviestPauli (n : Nat) (rows : Rows) : Nat := largest (rows.map fun row => (qubitsOf n row).length)

theorem weight_eq_length {n : Nat} {v : BitVec n} {places : List Nat} (distinct : places.Nodup)
    (listed : ∀ place, place ∈ places ↔ place < n ∧ v.getLsbD place = true) : weight v = places.length := by
  rw [weight, List.countP_eq_length_filter]
  refine ((List.perm_ext_iff_of_nodup (List.nodup_range.filter _) distinct).mpr fun place => ?_).length_eq
  simp [listed]

theorem heaviestRow_eq {n : Nat} {rows : Rows} (formed : WellFormed n rows) :
    heaviestRow rows = largest ((matrix n rows).map weight) := by
  rw [heaviestRow, matrix, List.map_map]
  refine congrArg largest (List.map_congr_left fun row inside => ?_)
  have ⟨increasing, below⟩ := formed row inside
  have distinct : row.Nodup := increasing.imp Nat.ne_of_lt
  refine (weight_eq_length distinct fun place => ?_).symm
  rw [getLsbD_vector, meets_beq_of_nodup distinct]
  grind

theorem heaviestPauli_eq {n : Nat} {rows : Rows} (formed : WellFormed (2 * n) rows) :
    heaviestPauli n rows = largest ((matrix (2 * n) rows).map qubitsTouched) := by
  rw [heaviestPauli, matrix, List.map_map]
  refine congrArg largest (List.map_congr_left fun row inside => ?_)
  have ⟨increasing, below⟩ := formed row inside
  have distinct : row.Nodup := increasing.imp Nat.ne_of_lt
  refine (weight_eq_length ?_ fun qubit => ?_).symm
  · simp only [qubitsOf, testBit_bitsOf, meets_beq_of_nodup distinct, List.Nodup, List.pairwise_map,
      List.pairwise_filter]
    exact increasing.imp_of_mem fun {first second} _ _ _ => by grind
  · simp only [qubitsOf, testBit_bitsOf, xPart, zPart, BitVec.getLsbD_or, BitVec.getLsbD_extractLsb', getLsbD_vector,
      meets_beq_of_nodup distinct, List.mem_map, List.mem_filter]
    constructor
    · rintro ⟨place, _, rfl⟩
      by_cases place < n
      · grind
      · have : n + (place - n) = place := by omega
        grind
    · intro touched
      by_cases qubit ∈ row
      · exact ⟨qubit, by grind⟩
      · exact ⟨n + qubit, by grind⟩

/-! ## In words -/

def bounds (symbol : String) : Distance → String
  | .between lower upper => if lower = upper then s!"{symbol} = {lower}" else s!"{lower} <= {symbol} <= {upper}"
  | .undefined => s!"no {symbol}"

def claimWords : Claim → String
  | .css n k HX HZ LX LZ dX dZ =>
    s!"CSS code, n = {n}, k = {k}, {bounds "d_X" dX}, {bounds "d_Z" dZ}; rows: {HX.length} + {HZ.length}, " ++
      s!"check weight {heaviestRow (HX ++ HZ)}, basis weight {heaviestRow (LX ++ LZ)}"
  | .stabilizer n k S LX LZ d =>
    s!"stabilizer code, n = {n}, k = {k}, {bounds "d" d}; rows: {S.length}, " ++
      s!"check weight {heaviestPauli n S}, basis weight {heaviestPauli n (LX ++ LZ)}"
  | .subsystem n k r G LX LZ d =>
    s!"subsystem code, n = {n}, k = {k}, r = {r}, {bounds "d" d}; rows: {G.length}, " ++
      s!"check weight {heaviestPauli n G}, basis weight {heaviestPauli n (LX ++ LZ)}"
  | .classical n k H _ d =>
    s!"classical code, n = {n}, k = {k}, {bounds "d" d}; rows: {H.length}, check weight {heaviestRow H}"
  | .circuit detectors observables faults d =>
    s!"circuit, {bounds "d" d}; faults: {faults.length}, detectors: {detectors}, observables: {observables}"

def countWords (count : Count) : String :=
  s!"{if count.exact then "" else "at least "}{count.number} of weight {count.weight}"

def furtherWords : Further → String
  | .class _ d => bounds "class weight" d
  | .flipping _ d => bounds "flipping weight" d
  | .width d => bounds "width" d
  | .count [x, z] => s!"X logicals: {countWords x}, Z logicals: {countWords z}"
  | .count counts => s!"logicals: {", ".intercalate (counts.map countWords)}"

def sentence (claim : Claim) (further : List Further) : String :=
  "; ".intercalate (claimWords claim :: further.map furtherWords)

/-! ## Whole, as JSON with the certificate's keys -/

def object (members : List (String × String)) : String :=
  "{" ++ ",\n ".intercalate (members.map fun (key, value) => s!"\"{key}\": {value}") ++ "}"

def distanceJson : Distance → String
  | .between lower upper => s!"\{\"lower\": {lower}, \"upper\": {upper}}"
  | .undefined => "null"

def codeMembers (kind : String) (n k : Nat) (rest : List (String × String)) : List (String × String) :=
  [("kind", kind.quote), ("n", toString n), ("k", toString k)] ++ rest

def claimMembers : Claim → List (String × String)
  | .css n k HX HZ LX LZ dX dZ => codeMembers "css" n k
    [("distance", object [("x", distanceJson dX), ("z", distanceJson dZ)]),
      ("HX", toString HX), ("HZ", toString HZ), ("LX", toString LX), ("LZ", toString LZ)]
  | .stabilizer n k S LX LZ d => codeMembers "stabilizer" n k
    [("distance", distanceJson d), ("stabilizers", toString S), ("LX", toString LX), ("LZ", toString LZ)]
  | .subsystem n k r G LX LZ d => codeMembers "subsystem" n k
    [("gauge_qubits", toString r), ("distance", distanceJson d),
      ("gauge", toString G), ("LX", toString LX), ("LZ", toString LZ)]
  | .classical n k H G d => codeMembers "classical" n k
    [("distance", distanceJson d), ("H", toString H), ("G", (G.map toString).getD "null")]
  | .circuit detectors observables faults d =>
    [("kind", "circuit".quote), ("detectors", toString detectors), ("observables", toString observables),
      ("distance", distanceJson d), ("faults", toString faults)]

def countJson (count : Count) : String :=
  object [("weight", toString count.weight), ("count", toString count.number), ("exact", toString count.exact)]

def boundsMembers : Distance → List (String × String)
  | .between lower upper => [("lower", toString lower), ("upper", toString upper)]
  | .undefined => []

def furtherJson : Further → String
  | .class operator d => object ([("claim", "class".quote), ("operator", toString operator)] ++ boundsMembers d)
  | .flipping operators d =>
    object ([("claim", "flipping".quote), ("operators", toString operators)] ++ boundsMembers d)
  | .width d => object (("claim", "width".quote) :: boundsMembers d)
  | .count [x, z] => object [("claim", "count".quote), ("lists", object [("x", countJson x), ("z", countJson z)])]
  | .count counts => object (("claim", "count".quote) :: counts.map fun count => ("lists", countJson count))

def json (claim : Claim) (further : List Further) : String :=
  object (claimMembers claim ++ if further.isEmpty then [] else [("claims", toString (further.map furtherJson))])

end Certify.Statement
