;; The dot product of two arrays of unsigned bytes, with SIMD. Run build.mjs after a change.
(module
  (memory (export "memory") 1)

  ;; One array starts at 0 and the other at 32768. $length is a positive multiple of 16.
  (func (export "dot") (param $length i32) (result i32)
    (local $at i32)
    (local $even v128)
    (local $odd v128)
    ;; Two sums, so that neither addition waits for the other.
    (loop $next
      (local.set $even (i32x4.add (local.get $even)
        (i32x4.dot_i16x8_s
          (v128.load8x8_u offset=0 (local.get $at))
          (v128.load8x8_u offset=32768 (local.get $at)))))
      (local.set $odd (i32x4.add (local.get $odd)
        (i32x4.dot_i16x8_s
          (v128.load8x8_u offset=8 (local.get $at))
          (v128.load8x8_u offset=32776 (local.get $at)))))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $length))))
    (local.set $even (i32x4.add (local.get $even) (local.get $odd)))
    (i32.add
      (i32.add (i32x4.extract_lane 0 (local.get $even)) (i32x4.extract_lane 1 (local.get $even)))
      (i32.add (i32x4.extract_lane 2 (local.get $even)) (i32x4.extract_lane 3 (local.get $even))))))
