import Certify.Kinds
import Certify.Statement
import Certify.Whole.Css

/-! Any quantum code as a group of Paulis, so that a further claim is checked once for the three kinds. -/
namespace Certify
open Spec Paulis Reduction Stabilizer

structure Group where
  n : Nat
  k : Nat
  generators : Rows
  stabilizers : Rows
  LX : Rows
  LZ : Rows
  /-- The lower bound on d. -/
  known : Nat

namespace Group

def of : Claim → KindHint → Option Group
  | .css n k HX HZ LX LZ dX dZ, _ =>
    let rows := HX ++ shift n HZ
    some ⟨n, k, rows, rows, LX, shift n LZ, min dX.lower dZ.lower⟩
  | .stabilizer n k S LX LZ d, _ => some ⟨n, k, S, S, LX, LZ, d.lower⟩
  | .subsystem n k _ G LX LZ d, .subsystem hint => some ⟨n, k, G, hint.centre, LX, LZ, d.lower⟩
  | _, _ => none

abbrev G (g : Group) : Matrix (2 * g.n) := matrix _ g.generators
abbrev S (g : Group) : Matrix (2 * g.n) := matrix _ g.stabilizers

structure Valid (g : Group) : Prop where
  formed : WellFormed (2 * g.n) (g.generators ++ g.LX ++ g.LZ)
  group : IsGroup g.k g.G g.S (matrix _ g.LX) (matrix _ g.LZ)
  inside : ∀ s ∈ g.S, RowSpace g.G s
  bound : ∀ p, Dressed g.G p → g.known ≤ qubitsTouched p

/-- The group's algebra is checked afresh, which is quick, and spares a proof for each kind. -/
def reduceWith (claim : Claim) (kind : KindHint) (reduce : Group → Reduction) : Reduction :=
  match of claim kind with
  | none => refuse "a further claim does not apply to this kind of input"
  | some g =>
    checkGroup g.n g.k g.generators g.stabilizers g.LX g.LZ ++
    require "a stabilizer lies outside the group" (fun _ => Elimination.spans (2 * g.n) g.generators g.stabilizers) ++
    reduce g

theorem of_reduceWith {claim : Claim} {kind : KindHint} {reduce : Group → Reduction}
    {P : (n : Nat) → Matrix (2 * n) → Prop} (holds : claim.Holds) (done : (reduceWith claim kind reduce).Done)
    (prove : ∀ g : Group, g.Valid → (reduce g).Done → P g.n g.G) : claim.OfGenerators P := by
  unfold reduceWith at done
  split at done
  · simp at done
  rename_i g found
  obtain ⟨checked, reduced⟩ := done_append.mp done
  have ⟨formed, group⟩ := of_checkGroup (done_append.mp checked).1
  have inside := Elimination.of_spans (done_require.mp (done_append.mp checked).2)
  have proved := fun bound => prove g ⟨formed, group, inside, bound⟩ reduced
  have logical p dressed := (group.dressed_iff inside p).mpr dressed
  unfold of at found
  split at found <;> cases found
  · refine proved fun p dressed => ?_
    have ⟨passes, flips⟩ := (group.logical_iff p).mpr (logical p dressed)
    exact Css.lower_le_qubitsTouched holds passes (by rwa [matrix_append])
  · exact proved fun p dressed => holds.2.distance.lower_le p (logical p dressed)
  · exact proved holds.2.distance.lower_le

variable {n : Nat} {g : Group}

/-- Whether the Pauli anticommutes with one of the operators. -/
def flips (n : Nat) (operators : Rows) (pauli : Row) : Bool :=
  let bits := BitVec.ofNat (2 * n) (bitsOf pauli)
  operators.any fun operator => meets (operator.map (swapPlace n)) bits.getLsbD

theorem of_flips {operators : Rows} {pauli : Row} (checked : flips n operators pauli = true) :
    ¬ Commutes (matrix (2 * n) operators) (vector (2 * n) pauli) := by
  simpa [flips, ofNat_bitsOf, ← kernel_swap, kernel_matrix, swap] using checked

theorem of_commute_one {rows : Rows} {pauli : Row} (checked : commute n [pauli] rows = true) :
    Commutes (matrix (2 * n) rows) (vector (2 * n) pauli) :=
  of_commute checked _ (List.mem_singleton_self _)

/-- The witness is a Pauli. -/
def light (n : Nat) (witness : Row) (upper : Nat) : Reduction :=
  wellFormed (2 * n) [witness] ++
  require "the witness is heavier than `upper`" fun _ => Statement.heaviestPauli n [witness] ≤ upper

theorem of_light {witness : Row} {upper : Nat} (done : (light n witness upper).Done) :
    qubitsTouched (vector (2 * n) witness) ≤ upper := by
  have ⟨formed, weighed⟩ := done_append.mp done
  simpa [Statement.heaviestPauli_eq (of_wellFormed formed), Statement.largest, matrix] using done_require.mp weighed

/-- A bound on the Paulis that commute with the stabilizers and the checks, but not with all the observables. -/
def lowerBound (g : Group) (checks observables : Rows) (lower : Nat) (byDistance : Bool) : Reduction :=
  require "an operator anticommutes with a generator" (fun _ => commute g.n observables g.generators) ++
  lowerBoundBeyond g.known byDistance
    ⟨3 * g.n, problemRows g.n (g.stabilizers ++ checks), problemRows g.n observables⟩ lower

variable {checks observables : Rows} {lower : Nat} {byDistance : Bool} {p : BitVec (2 * g.n)}

theorem bare_of_lowerBound (done : (g.lowerBound checks observables lower byDistance).Done) :
    ∀ p ∈ g.G, Commutes (matrix _ observables) p :=
  commutes_symm (of_commute (done_require.mp (done_append.mp done).1))

theorem Valid.dressed (valid : g.Valid) (done : (g.lowerBound checks observables lower byDistance).Done)
    (passes : Commutes g.S p) (odd : ¬ Commutes (matrix _ observables) p) : Dressed g.G p :=
  (valid.group.dressed_iff valid.inside p).mp ⟨passes, fun inG => odd (span_commutes inG (bare_of_lowerBound done))⟩

theorem Valid.lower_le (valid : g.Valid) (done : (g.lowerBound checks observables lower byDistance).Done)
    (passes : Commutes g.S p) (even : Commutes (matrix _ checks) p) (odd : ¬ Commutes (matrix _ observables) p) :
    lower ≤ qubitsTouched p := by
  obtain known | bound := of_lowerBoundBeyond (done_append.mp done).2
  · exact Nat.le_trans known (valid.bound p (valid.dressed done passes odd))
  · obtain ⟨v, product, light⟩ := exists_word p
    refine Nat.le_trans (bound _ (Spec.logical_iff.mp ?_)) light
    rw [Logical, product.kernel_iff, product.kernel_iff, matrix_append]
    exact ⟨List.forall_mem_append.mpr ⟨passes, even⟩, odd⟩

end Group
end Certify
