import Certify.Linear.Elimination
import Certify.Reduction

/-! Classical codes. A codeword is nonzero exactly when it is nonzero on an information set. -/
namespace Certify.ClassicalCode
open Spec Products Elimination Reduction

structure Hint where
  informationSet : List Nat
  /-- For each bit of the information set, the codeword that has that one and no other. -/
  basis : Rows
  witness : Row

def spansKernel (n : Nat) (H rows : Rows) : Bool := orthogonal n rows H && fillsKernel n H rows

theorem of_spansKernel {n : Nat} {H rows : Rows} (checked : spansKernel n H rows = true) (v : BitVec n) :
    Kernel (matrix n H) v ↔ RowSpace (matrix n rows) v := by
  rw [spansKernel, Bool.and_eq_true] at checked
  exact of_fillsKernel checked.2 (of_orthogonal checked.1) v

def reduce (n k : Nat) (H : Rows) (G : Option Rows) (d : Distance) (hint : Hint) : Reduction :=
  let bits := hint.informationSet.map ([·])
  wellFormed n (H ++ G.getD []) ++
  require "the code does not have dimension k" (fun _ => paired n k hint.basis bits && spansKernel n H hint.basis) ++
  require "G does not span the code" (fun _ => G.all (spansKernel n H)) ++
  bounds ⟨n, H, bits⟩ hint.witness d

/-- The problem's logicals are the nonzero codewords. -/
theorem logical_iff {n k : Nat} {H : Rows} {G : Option Rows} {d : Distance} {hint : Hint}
    (done : (reduce n k H G d hint).Done) (v : BitVec n) :
    Logical H (hint.informationSet.map ([·])) v ↔ Kernel (matrix n H) v ∧ v ≠ 0 := by
  simp only [reduce, done_append, done_require, Bool.and_eq_true, and_assoc] at done
  obtain ⟨-, pairs, spanned, -⟩ := done
  refine and_congr_right fun passes => not_congr ⟨fun even => ?_, fun zero => by simp [zero, Kernel]⟩
  exact (of_paired pairs).eq_zero dot_xor_left ((of_spansKernel spanned v).mp passes) fun row member =>
    dot_comm row v ▸ even row member

theorem sound {n k : Nat} {H : Rows} {G : Option Rows} {d : Distance} {hint : Hint}
    (done : (reduce n k H G d hint).Done) : (Claim.classical n k H G d).Holds := by
  have nonzero := logical_iff done
  simp only [reduce, done_append, done_require, Bool.and_eq_true, and_assoc] at done
  obtain ⟨formed, pairs, spanned, generated, bounded⟩ := done
  have paired := of_paired pairs
  refine ⟨of_wellFormed formed, ⟨_, paired.1, ?_, of_spansKernel spanned⟩, ?_, (of_bounds bounded).congr nonzero⟩
  · exact fun terms some zero => paired.eq_nil dot_xor_left some (by simp [zero])
  · intro rows given
    obtain ⟨rows, rfl, rfl⟩ := Option.map_eq_some_iff.mp given
    exact of_spansKernel generated

end Certify.ClassicalCode
