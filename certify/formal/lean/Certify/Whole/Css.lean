import Certify.Kinds.Stabilizer
import Certify.Whole.Bound

/-! A CSS code as a stabilizer code. The X part or the Z part of a logical Pauli is a logical that is no heavier. -/
namespace Certify.Css
open Spec Paulis
variable {n k : Nat} {rows : Rows} {p : BitVec (2 * n)}

theorem commutes_x (formed : WellFormed n rows) :
    Commutes (matrix (2 * n) rows) p ↔ Kernel (matrix n rows) (zPart p) := by
  simp only [← kernel_swap, kernel_matrix, swap, List.forall_mem_map, meets_map]
  refine forall_congr' fun row => imp_congr_right fun member => ?_
  rw [meets_congr (v := (zPart p).getLsbD) fun place held => ?_]
  simp [swapPlace, zPart, Bool.cond_eq_ite, (formed row member).2 place held]

theorem commutes_z (formed : WellFormed n rows) :
    Commutes (matrix (2 * n) (shift n rows)) p ↔ Kernel (matrix n rows) (xPart p) := by
  simp only [← kernel_swap, kernel_matrix, swap, shift, List.forall_mem_map, meets_map]
  refine forall_congr' fun row => imp_congr_right fun member => ?_
  rw [meets_congr (v := (xPart p).getLsbD) fun place held => ?_]
  have := (formed row member).2 place held
  simp only [swapPlace, xPart, Bool.cond_eq_ite, Nat.blt_eq, BitVec.getLsbD_extractLsb']
  grind

theorem commutes_both {X Z : Rows} (formedX : WellFormed n X) (formedZ : WellFormed n Z) :
    Commutes (matrix (2 * n) (X ++ shift n Z)) p ↔ Kernel (matrix n X) (zPart p) ∧ Kernel (matrix n Z) (xPart p) := by
  rw [← commutes_x formedX, ← commutes_z formedZ, matrix_append]
  exact List.forall_mem_append

theorem weight_parts (p : BitVec (2 * n)) :
    weight (xPart p) ≤ qubitsTouched p ∧ weight (zPart p) ≤ qubitsTouched p := by
  constructor <;> refine List.countP_mono_left fun _ _ one => ?_ <;> simp only [BitVec.getLsbD_or, one] <;> simp

/-- A stabilizer commutes with the other side's logicals. -/
theorem kernel_of_stabilizer {H L M : Matrix n} {v : BitVec n} (complete : ∀ v, Kernel H v ↔ RowSpace (M ++ L) v)
    (inside : RowSpace H v) : Kernel L v :=
  inside.kernel (kernel_symm fun row member => (complete row).mpr (.of_mem (List.mem_append_right _ member)))

theorem lower_le_qubitsTouched {HX HZ LX LZ : Rows} {dX dZ : Distance} (holds : (Claim.css n k HX HZ LX LZ dX dZ).Holds)
    (passes : Commutes (matrix (2 * n) (HX ++ shift n HZ)) p)
    (flips : ¬ Commutes (matrix (2 * n) (LX ++ shift n LZ)) p) : min dX.lower dZ.lower ≤ qubitsTouched p := by
  obtain ⟨formed, code⟩ := holds
  simp only [WellFormed, List.forall_mem_append] at formed
  rw [commutes_both formed.1.1.1 formed.1.1.2] at passes
  rw [commutes_both formed.1.2 formed.2, Classical.not_and_iff_not_or_not] at flips
  have := weight_parts p
  obtain odd | odd := flips
  · have := code.distanceZ.lower_le _ ⟨passes.1, mt (kernel_of_stabilizer code.completeX) odd⟩
    omega
  · have := code.distanceX.lower_le _ ⟨passes.2, mt (kernel_of_stabilizer code.completeZ) odd⟩
    omega

end Certify.Css
