-- Edits the open mesh as a user would, and writes what Neovim showed to seen.json.

local seen = {}

local function await(what, is_there)
  assert(vim.wait(30000, is_there, 10), "no " .. what)
end

local function await_diagnostics(count)
  await(count .. " diagnostics", function()
    return #vim.diagnostic.get(0) == count
  end)
  return vim.diagnostic.get(0)[1]
end

local function floating_text()
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if vim.api.nvim_win_get_config(window).relative ~= "" then
      return vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true)
    end
  end
end

local function session()
  seen.opened = await_diagnostics(1)

  vim.cmd("5substitute/4$/3/")
  await_diagnostics(0)

  vim.cmd("3substitute/1/ä😀/")
  seen.misprinted = await_diagnostics(1)
  vim.cmd("3substitute/ä😀/1/")
  await_diagnostics(0)

  vim.cmd("5substitute/tri/TRI/")
  await_diagnostics(1)
  vim.ui.select = function(choices, _, choose)
    choose(choices[1])
  end
  vim.lsp.buf.code_action()
  await_diagnostics(0)
  seen.fixed = vim.fn.getline(5)

  vim.fn.cursor(5, 11)
  vim.lsp.buf.hover()
  await("hover", floating_text)
  seen.hover = floating_text()

  vim.lsp.buf.definition()
  await("jump", function()
    return vim.fn.line(".") ~= 5
  end)
  seen.definition = vim.fn.line(".")

  vim.lsp.buf.references()
  await("references", function()
    return #vim.fn.getqflist() > 0
  end)
  seen.references = vim.tbl_map(function(entry)
    return entry.lnum
  end, vim.fn.getqflist())
end

local ok, problem = pcall(session)
seen.problem = not ok and problem or nil
vim.fn.writefile({ vim.json.encode(seen) }, "seen.json")
vim.cmd("qall!")
