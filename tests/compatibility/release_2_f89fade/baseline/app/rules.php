<?php
preg_match('/^(a(?1)?b)$/', $text);
preg_match('/^"(\\\\.|[^"])*"$/i', $text);
