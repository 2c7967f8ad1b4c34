-- Drives `regions lsp` with Neovim's own client, on the open buffer, which is examples/lexer.rs.

local function check()
  local id = vim.lsp.start_client({ name = "regions", cmd = { vim.env.REGIONS, "lsp" }, root_dir = vim.fn.getcwd() })
  vim.lsp.buf_attach_client(0, id)
  local client = vim.lsp.get_client_by_id(id)
  assert(vim.wait(60000, function() return client.initialized end))

  local function ask(method, parameters)
    local reply = vim.lsp.buf_request_sync(0, method, parameters, 120000)[id]
    return reply.result
  end
  local function action(is_it)
    local parameters = vim.lsp.util.make_range_params(0, client.offset_encoding)
    parameters.context = { diagnostics = {} }
    return vim.tbl_filter(is_it, ask("textDocument/codeAction", parameters))[1]
  end

  vim.fn.search("lexer.bump")
  local hover = ask("textDocument/hover", vim.lsp.util.make_position_params(0, client.offset_encoding))
  io.stdout:write("hover: ", hover.contents.value, "\n")

  ask("workspace/executeCommand", action(function(it) return vim.startswith(it.title, "Show") end).command)
  assert(vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end))
  io.stdout:write("hint: ", vim.diagnostic.get(0, { severity = vim.diagnostic.severity.HINT })[1].message, "\n")

  local fix = action(function(it) return it.kind == "quickfix" end)
  vim.lsp.util.apply_workspace_edit(fix.edit, client.offset_encoding)
  assert(vim.wait(60000, function() return #vim.diagnostic.get(0) == 0 end))
  vim.cmd("write")
end

local has_passed, cause = pcall(check)
io.stderr:write(has_passed and "" or cause)
vim.cmd(has_passed and "quitall!" or "cquit")
